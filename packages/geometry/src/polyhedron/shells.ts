import { formatPoint, inputError, type SlabwiseError } from '@slabwise/core';
import { directionOf, triangleOf, type Topology } from './topology.js';
import type { Welded } from './weld.js';

/** A closed surface. */
export interface Shell {
  readonly triangles: readonly number[];
  /** Whether the file winds all its triangles alike. */
  readonly consistent: boolean;
  /** If so, a point is inside where a ray crosses an odd number; if not, where it winds at all. */
  readonly byParity: boolean;
}

export interface Shells {
  readonly shells: readonly Shell[];
  /** What a triangle, in the sense of its corners, adds to the winding number of its shell. */
  readonly weights: Int32Array;
}

/**
 * A patch, which hangs together by edges that only two triangles share, is a shell if it is closed.
 * The other patches belong to solids that touch, and each cluster of them makes one shell.
 */
export function findShells(welded: Welded): Shells {
  const { topology } = welded;
  const { count, windings, copies, sideToNext } = topology;
  const weights = new Int32Array(count);
  const all = Array.from({ length: count }, (_, triangle) => triangle);
  const isPair = (side: number): boolean => sideToNext[sideToNext[side]] === side;
  const shells: Shell[] = [];
  const open: number[][] = [];
  for (const triangles of components(topology, all, isPair, weights)) {
    if (unbalancedSides(topology, triangles, weights).length > 0) {
      open.push(triangles);
      continue;
    }
    const consistent = triangles.every((triangle) => weights[triangle] * windings[triangle] > 0);
    shells.push({ triangles, consistent, byParity: false });
  }

  // A wall that two solids share is listed by both, and is no part of their surface.
  const fewest = open.flat().reduce((least, each) => Math.min(least, copies[each]), Infinity);
  const walls = new Set(
    open.filter((patch) => patch.every((each) => copies[each] > fewest)).flat(),
  );
  for (const cluster of components(topology, open.flat(), () => true, weights)) {
    const wound = cluster.some((triangle) => windings[triangle] !== 0);
    if (wound && unbalancedSides(topology, cluster, windings).length === 0) {
      for (const triangle of cluster) weights[triangle] = windings[triangle];
      shells.push({ triangles: cluster, consistent: true, byParity: false });
      continue;
    }
    const choices = [cluster.filter((triangle) => !walls.has(triangle)), cluster];
    const rims = choices.map((triangles) => unbalancedSides(topology, triangles, weights, true));
    const closed = choices.find((triangles, k) => triangles.length > 0 && rims[k].length === 0);
    if (!closed) throw notClosed(welded, rims[1]);
    shells.push({ triangles: closed, consistent: false, byParity: true });
  }
  return { shells, weights };
}

/** Groups triangles that are joined by sides that pass a test, and winds each like its first. */
function components(
  topology: Topology,
  triangles: readonly number[],
  joins: (side: number) => boolean,
  weights: Int32Array,
): number[][] {
  const waiting = new Uint8Array(topology.count);
  for (const triangle of triangles) waiting[triangle] = 1;
  const crossed = new Uint8Array(topology.edgeToSide.length);
  const groups: number[][] = [];
  for (const seed of triangles) {
    if (!waiting[seed]) continue;
    waiting[seed] = 0;
    weights[seed] = Math.sign(topology.windings[seed]) || 1;
    const group = [seed];
    for (const triangle of group) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        if (crossed[topology.sideToEdge[side]] || !joins(side)) continue;
        crossed[topology.sideToEdge[side]] = 1;
        for (const other of topology.sidesAlong(side)) {
          const next = triangleOf(other);
          if (!waiting[next]) continue;
          waiting[next] = 0;
          weights[next] = -weights[triangle] * directionOf(side) * directionOf(other);
          group.push(next);
        }
      }
    }
    groups.push(group);
  }
  return groups;
}

/** One side of each edge along which the triangles' weights do not cancel, or add up to odd. */
function unbalancedSides(
  { sideToEdge, edgeToSide }: Topology,
  triangles: readonly number[],
  weights: Int32Array,
  byParity = false,
): number[] {
  const edgeToSum = new Map<number, number>();
  for (const triangle of triangles) {
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const sum = (edgeToSum.get(sideToEdge[side]) ?? 0) + weights[triangle] * directionOf(side);
      if ((byParity ? sum % 2 : sum) === 0) edgeToSum.delete(sideToEdge[side]);
      else edgeToSum.set(sideToEdge[side], sum);
    }
  }
  return [...edgeToSum.keys()].map((edge) => edgeToSide[edge]);
}

function notClosed({ points, topology }: Welded, rim: readonly number[]): SlabwiseError {
  const lone = rim.find((side) => topology.sideToNext[side] === side);
  const side = lone ?? rim[0];
  const [from, to] = [topology.start(side), topology.end(side)].map((vertex) => [
    ...points.subarray(3 * vertex, 3 * vertex + 3),
  ]);
  const fault = lone === undefined ? 'an odd number of triangles meet' : 'it has a hole';
  return inputError(
    `the surface is not closed: ${fault} at the edge from ${formatPoint(from)} to ${formatPoint(to)}, one of ${rim.length} open edges. Make it watertight in the CAD program or a repair tool.`,
    { point: from.map((start, axis) => (start + to[axis]) / 2) },
  );
}
