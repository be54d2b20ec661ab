import type { Point } from '@slabwise/core';
import {
  FIRST_SPLIT_LABEL,
  snappedDistances,
  split,
  type Facet,
  type Polytope,
  type Vertex,
} from './polytope.js';

/** One coordinate as an affine function of the others. */
export interface Height {
  readonly slopes: readonly number[];
  readonly intercept: number;
}

/** The points over a base of one dimension less that lie between two heights. */
export interface Prism {
  readonly base: Polytope;
  readonly bottom: Height;
  readonly top: Height;
}

/** Below this component of its normal, a facet is parallel to an axis. */
const PARALLEL = 1e-14;
const POINT: Polytope = { dimension: 0, facets: [], vertices: [{ point: [], facets: [] }] };

/** Splits a polytope along lines parallel to an axis. Bases thinner than the tolerance are left out. */
export function prismsOf(polytope: Polytope, axis: number, tolerance: number): Prism[] {
  const [bottoms, tops] = [-1, 1].map((side) =>
    lids(polytope, axis, side).map((facet) => ({
      height: heightOf(facet, axis),
      shadow: shadowOf(polytope, facet, axis),
    })),
  );
  const prisms: Prism[] = [];
  for (const bottom of bottoms) {
    for (const top of tops) {
      const base = overlap(bottom.shadow, top.shadow, tolerance);
      if (base) prisms.push({ base, bottom: bottom.height, top: top.height });
    }
  }
  return prisms;
}

/** The facets that face up (side 1) or down (side -1) an axis. */
export function lids(polytope: Polytope, axis: number, side: number): Facet[] {
  return polytope.facets.filter(({ normal }) => side * normal[axis] > PARALLEL);
}

export function heightOf({ normal, offset }: Facet, axis: number): Height {
  const slopes: number[] = [];
  for (let other = 0; other < normal.length; other++) {
    if (other !== axis) slopes.push(-normal[other] / normal[axis]);
  }
  return { slopes, intercept: offset / normal[axis] };
}

/** The height over the base point that starts at `points[start]`. */
export function heightAt({ slopes, intercept }: Height, points: Point, start: number): number {
  let height = intercept;
  for (let axis = 0; axis < slopes.length; axis++) height += slopes[axis] * points[start + axis];
  return height;
}

/** A facet projected along an axis, unless that has no extent. */
export function shadowOf(polytope: Polytope, facet: Facet, axis: number): Polytope | undefined {
  if (polytope.dimension === 1) return POINT;
  const points = polytope.vertices
    .filter(({ facets }) => facets.includes(facet))
    .map(({ point }) => point.filter((_, index) => index !== axis))
    .toSorted((a, b) => a[0] - b[0] || a[a.length - 1] - b[b.length - 1]);
  if (points.length < polytope.dimension) return undefined;
  return polytope.dimension === 2 ? interval(points[0], points.at(-1)!) : polygon(points);
}

/** The intersection, unless it is thinner than the tolerance. */
export function overlap(
  first: Polytope | undefined,
  second: Polytope | undefined,
  tolerance: number,
): Polytope | undefined {
  if (!first || !second) return undefined;
  let rest = first;
  for (const facet of second.facets) {
    const distances = snappedDistances(rest, facet, tolerance);
    if (!distances.some((distance) => distance < 0)) return undefined;
    if (distances.some((distance) => distance > 0)) {
      [rest] = split(rest, facet, distances, FIRST_SPLIT_LABEL);
    }
  }
  return rest;
}

function interval(start: number[], end: number[]): Polytope | undefined {
  if (start[0] === end[0]) return undefined;
  const facets = [
    { normal: [-1], offset: -start[0], label: 0 },
    { normal: [1], offset: end[0], label: 0 },
  ];
  const vertices = [start, end].map((point, index) => ({ point, facets: [facets[index]] }));
  return { dimension: 1, facets, vertices };
}

/** The convex hull of sorted points. Edges taken from the points stay true on a thin facet. */
function polygon(points: number[][]): Polytope | undefined {
  const ring = [...leftTurns(points), ...leftTurns(points.toReversed())];
  if (ring.length < 3) return undefined;
  const facets = ring.map(([x, y], index): Facet => {
    const next = ring[(index + 1) % ring.length];
    const length = Math.sqrt((next[0] - x) ** 2 + (next[1] - y) ** 2);
    const normal = [(next[1] - y) / length, (x - next[0]) / length];
    return { normal, offset: normal[0] * x + normal[1] * y, label: 0 };
  });
  const vertices = ring.map((point, index): Vertex => ({
    point,
    facets: [facets.at(index - 1)!, facets[index]],
  }));
  return { dimension: 2, facets, vertices };
}

/** Half of the hull, without its last point. */
function leftTurns(points: number[][]): number[][] {
  const chain: number[][] = [];
  for (const c of points) {
    while (chain.length >= 2) {
      const a = chain[chain.length - 2];
      const b = chain[chain.length - 1];
      if ((b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])) break;
      chain.pop();
    }
    chain.push(c);
  }
  return chain.slice(0, -1);
}
