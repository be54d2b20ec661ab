import type { Point } from '@slabwise/core';

/** The points where normal . x <= offset. The normal has unit length. */
export interface Plane {
  readonly normal: Point;
  readonly offset: number;
}

export interface Facet extends Plane {
  /** A cell's face number, or a label from `FIRST_SPLIT_LABEL` on, which faces label ^ 1. */
  readonly label: number;
}

export const FIRST_SPLIT_LABEL = 8;

export interface Vertex {
  readonly point: readonly number[];
  readonly facets: readonly Facet[];
}

/** Convex, with up to three dimensions. */
export interface Polytope {
  readonly dimension: number;
  readonly facets: readonly Facet[];
  readonly vertices: readonly Vertex[];
}

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function dot(a: Point, b: Point): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}

export function distanceAbove(plane: Plane, point: Point): number {
  return dot(point, plane.normal) - plane.offset;
}

/** The distance of each vertex above a plane, or 0 if that is within the tolerance. */
export function snappedDistances(polytope: Polytope, plane: Plane, tolerance: number): number[] {
  return polytope.vertices.map(({ point }) => {
    const distance = distanceAbove(plane, point);
    return Math.abs(distance) <= tolerance ? 0 : distance;
  });
}

export function straddles(distances: readonly number[]): boolean {
  return distances.some((distance) => distance < 0) && distances.some((distance) => distance > 0);
}

/** The halves below and above a plane that the polytope straddles. The label must be even. */
export function split(
  polytope: Polytope,
  plane: Plane,
  distances: readonly number[],
  label: number,
): [Polytope, Polytope] {
  const { dimension, vertices } = polytope;
  const section = vertices.filter((_, index) => distances[index] === 0);
  vertices.forEach((low, i) => {
    if (distances[i] >= 0) return;
    vertices.forEach((high, j) => {
      if (distances[j] <= 0) return;
      const facets = low.facets.filter((facet) => high.facets.includes(facet));
      if (facets.length < dimension - 1) return;
      const share = distances[i] / (distances[i] - distances[j]);
      const point = low.point.map((start, axis) => start + share * (high.point[axis] - start));
      section.push({ point, facets });
    });
  });
  const half = (side: number): Polytope => {
    const normal = vertices[0].point.map((_, axis) => -side * plane.normal[axis]);
    const lid = { normal, offset: -side * plane.offset, label: side < 0 ? label : label + 1 };
    const kept = vertices.filter((_, index) => side * distances[index] > 0);
    const facets = polytope.facets.filter((facet) => kept.some((v) => v.facets.includes(facet)));
    for (const { point, facets: own } of section) {
      kept.push({ point, facets: [...own.filter((facet) => facets.includes(facet)), lid] });
    }
    return { dimension, facets: [...facets, lid], vertices: kept };
  };
  return [half(-1), half(1)];
}

export function boundingBox({ dimension, vertices }: Polytope): Box {
  const lower = new Float64Array(dimension).fill(Infinity);
  const upper = new Float64Array(dimension).fill(-Infinity);
  for (const { point } of vertices) {
    for (let axis = 0; axis < dimension; axis++) {
      lower[axis] = Math.min(lower[axis], point[axis]);
      upper[axis] = Math.max(upper[axis], point[axis]);
    }
  }
  return { lower, upper };
}

/** A point strictly among the vertices that no symmetry singles out. Each seed gives another. */
export function innerPoint(vertices: readonly Vertex[], seed: number): Float64Array {
  const [first] = vertices;
  const shares = vertices.map(
    (_, index) => 0.1 + ((Math.SQRT2 * (index + seed + 1) ** 2) % 1) ** 2,
  );
  const total = shares.reduce((sum, share) => sum + share);
  const point = new Float64Array(first.point.length);
  for (let axis = 0; axis < point.length; axis++) {
    let shift = 0;
    for (let index = 1; index < vertices.length; index++) {
      shift += shares[index] * (vertices[index].point[axis] - first.point[axis]);
    }
    point[axis] = first.point[axis] + shift / total;
  }
  return point;
}

/** New coordinates u, with x = u + slant * (u[axis] - pivot). `slant[axis]` is 0, so volume is kept. */
export interface Shear {
  readonly axis: number;
  readonly slant: readonly number[];
  readonly pivot: number;
}

export function sheared(polytope: Polytope, { axis, slant, pivot }: Shear): Polytope {
  const facets = polytope.facets.map(({ normal, offset, label }) => {
    const lean = dot(slant, normal);
    const turned = slant.map((_, index) => normal[index] + (index === axis ? lean : 0));
    const length = Math.sqrt(dot(turned, turned));
    return {
      normal: turned.map((entry) => entry / length),
      offset: (offset + lean * pivot) / length,
      label,
    };
  });
  const vertices = polytope.vertices.map(({ point, facets: own }) => ({
    point: point.map((entry, index) => entry - slant[index] * (point[axis] - pivot)),
    facets: own.map((facet) => facets[polytope.facets.indexOf(facet)]),
  }));
  return { dimension: polytope.dimension, facets, vertices };
}
