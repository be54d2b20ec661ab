import type { Point } from '@slabwise/core';
import type { Shell, Shells } from './shells.js';
import type { TriangleTree } from './triangle-tree.js';

/** How many of a shell's triangles are probed, at most, to learn what it lies in. */
const MOST_PROBES = 2000;

/**
 * Tells inside from outside by rays, so no triangle's own normal is trusted. Shells add up, except
 * that one which lies wholly in a solid is a cavity, unless the file winds both of them alike.
 */
export class Interior {
  private readonly shells: readonly Shell[];
  private readonly weights: Int32Array;
  private readonly triangleToShell: Int32Array;
  /** 1 for a solid and -1 for a cavity. */
  private readonly signs: Int8Array;
  private readonly windings: Int32Array;
  private readonly crossed: number[] = [];

  /** `probes` gives a point just off each side of a triangle, or none if it has no area. */
  constructor(
    private readonly tree: TriangleTree,
    coordinates: Float64Array,
    { shells, weights }: Shells,
    probes: (triangle: number) => Point[],
  ) {
    this.shells = shells;
    this.weights = weights;
    this.triangleToShell = new Int32Array(weights.length);
    shells.forEach(({ triangles }, shell) => {
      for (const triangle of triangles) this.triangleToShell[triangle] = shell;
    });
    this.signs = new Int8Array(shells.length).fill(1);
    this.windings = new Int32Array(shells.length);
    if (shells.length > 1) this.findCavities(coordinates, probes);
  }

  holds(point: Point): boolean {
    let depth = 0;
    for (const shell of this.shellsAround(point)) depth += this.signs[shell];
    return depth > 0;
  }

  private readonly count = (triangle: number, sense: number): void => {
    const shell = this.triangleToShell[triangle];
    this.windings[shell] += sense * this.weights[triangle];
    this.crossed.push(shell);
  };

  private shellsAround(point: Point): number[] {
    const { windings, crossed } = this;
    this.tree.cast(point, this.count);
    const around: number[] = [];
    while (crossed.length > 0) {
      const shell = crossed.pop()!;
      if (this.shells[shell].byParity ? windings[shell] % 2 : windings[shell]) around.push(shell);
      windings[shell] = 0;
    }
    return around;
  }

  private findCavities(coordinates: Float64Array, probes: (triangle: number) => Point[]): void {
    const { shells, signs } = this;
    const volumes = shells.map(({ triangles }) => volumeOf(coordinates, triangles, this.weights));
    const bySize = [...shells.keys()].toSorted(
      (a, b) => Math.abs(volumes[b]) - Math.abs(volumes[a]),
    );
    const shellToRank = new Int32Array(shells.length);
    bySize.forEach((shell, rank) => (shellToRank[shell] = rank));
    for (const shell of bySize) {
      const [parent] = this.containers(shell, probes)
        .filter((other) => shellToRank[other] < shellToRank[shell])
        .toSorted((a, b) => shellToRank[b] - shellToRank[a]);
      if (parent === undefined) continue;
      const known = shells[shell].consistent && shells[parent].consistent;
      const alike = known && volumes[shell] * volumes[parent] > 0;
      if (signs[parent] > 0 && !alike) signs[shell] = -1;
    }
  }

  /** The other shells that hold all of one. */
  private containers(shell: number, probes: (triangle: number) => Point[]): number[] {
    const { triangles } = this.shells[shell];
    const step = Math.ceil(triangles.length / MOST_PROBES);
    let common: number[] | undefined;
    for (let at = 0; at < triangles.length && common?.length !== 0; at += step) {
      for (const point of probes(triangles[at])) {
        const around = this.shellsAround(point);
        if (!around.includes(shell)) continue;
        common = (common ?? around).filter((other) => other !== shell && around.includes(other));
      }
    }
    return common ?? [];
  }
}

/** Six times the volume. It is negative for a shell that is inside out. */
function volumeOf(
  coordinates: Float64Array,
  triangles: readonly number[],
  weights: Int32Array,
): number {
  let total = 0;
  for (const triangle of triangles) {
    const at = (corner: number, axis: number): number =>
      coordinates[9 * triangle + 3 * corner + (axis % 3)] -
      coordinates[9 * triangles[0] + (axis % 3)];
    for (let k = 0; k < 3; k++) {
      const minor = at(1, k + 1) * at(2, k + 2) - at(1, k + 2) * at(2, k + 1);
      total += weights[triangle] * at(0, k) * minor;
    }
  }
  return total;
}
