import type { Point } from '@slabwise/core';
import type { Wall } from '../deferred.js';

/** A convex polygon in space: x, y and z of each vertex in turn. */
export type Ring = readonly number[];

export const Reach = { on: 0, below: 1, above: 2, both: 3 } as const;

/** The sides of a plane into which a ring reaches by more than the tolerance. */
export function reachOf(ring: Ring, { normal, offset }: Wall, tolerance: number): number {
  const x = normal[0];
  const y = normal[1];
  const z = normal[2];
  let reach = 0;
  for (let at = 0; at < ring.length; at += 3) {
    const height = x * ring[at] + y * ring[at + 1] + z * ring[at + 2] - offset;
    if (height > tolerance) reach |= Reach.above;
    else if (height < -tolerance) reach |= Reach.below;
  }
  return reach;
}

export function liesWithin(ring: Ring, { normal, offset }: Wall, tolerance: number): boolean {
  for (let at = 0; at < ring.length; at += 3) {
    const height = normal[0] * ring[at] + normal[1] * ring[at + 1] + normal[2] * ring[at + 2];
    if (Math.abs(height - offset) > tolerance) return false;
  }
  return true;
}

/** The part below (side -1) or above (1) a plane. Vertices within the tolerance lie on it. */
export function clipRing(ring: Ring, wall: Wall, side: number, tolerance: number): Ring {
  const { normal, offset } = wall;
  const kept: number[] = [];
  let last = ring.length - 3;
  const x = side * normal[0];
  const y = side * normal[1];
  const z = side * normal[2];
  let before = x * ring[last] + y * ring[last + 1] + z * ring[last + 2] - side * offset;
  for (let at = 0; at < ring.length; last = at, at += 3) {
    const depth = x * ring[at] + y * ring[at + 1] + z * ring[at + 2] - side * offset;
    if (Math.min(depth, before) < -tolerance && Math.max(depth, before) > tolerance) {
      const share = before / (before - depth);
      for (let k = 0; k < 3; k++)
        kept.push(ring[last + k] + share * (ring[at + k] - ring[last + k]));
    }
    if (depth >= -tolerance) kept.push(ring[at], ring[at + 1], ring[at + 2]);
    before = depth;
  }
  return kept;
}

/** The part below all the walls, if there is one. */
export function clipToWalls(whole: Ring, walls: readonly Wall[]): Ring | undefined {
  let ring = whole;
  for (const wall of walls) {
    const reach = reachOf(ring, wall, 0);
    if (reach === Reach.above) return undefined;
    if (reach === Reach.both) ring = clipRing(ring, wall, -1, 0);
  }
  return ring;
}

/** The mean of the vertices. */
export function middleOf(ring: Ring): number[] {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let at = 3; at < ring.length; at += 3) {
    x += ring[at] - ring[0];
    y += ring[at + 1] - ring[1];
    z += ring[at + 2] - ring[2];
  }
  const count = ring.length / 3;
  return [ring[0] + x / count, ring[1] + y / count, ring[2] + z / count];
}

export function cross(a: Point, b: Point): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** A point within the convex set below all the walls, which lies within `radius` of `centre`. */
export function pointWithin(
  walls: readonly Wall[],
  centre: Point,
  radius: number,
): Point | undefined {
  const vertices: number[] = [];
  // The latest walls bound the smallest sets, so they end a clipping soonest.
  walls.toReversed().forEach((wall, index, all) => {
    const face = clipToWalls(squareOn(wall, centre, radius), all.toSpliced(index, 1));
    for (const coordinate of face ?? []) vertices.push(coordinate);
  });
  return vertices.length > 0 ? middleOf(vertices) : undefined;
}

function squareOn({ normal, offset }: Wall, centre: Point, radius: number): Ring {
  const first = cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
  const second = cross(normal, first);
  const drop = offset - normal[0] * centre[0] - normal[1] * centre[1] - normal[2] * centre[2];
  const ring: number[] = [];
  for (let corner = 0; corner < 4; corner++) {
    const reach = (corner < 2 ? 4 : -4) * radius;
    const direction = corner % 2 ? second : first;
    for (let k = 0; k < 3; k++) ring.push(centre[k] + drop * normal[k] + reach * direction[k]);
  }
  return ring;
}
