import type { Point, Region, Surface } from '@slabwise/core';
import { dot } from '../polytopes/polytope.js';
import { pushPoint, type Column } from '../sweep/columns.js';
import { holds, surfacesOf } from './regions.js';
import { pointOf } from './rooms.js';

export interface Stretch {
  readonly points: readonly number[];
  readonly weights: readonly number[];
  readonly normals: readonly number[];
  readonly speeds: readonly number[];
}

/** Surfaces within this many tolerances of a point may be the one that it lies on. */
const CANDIDATE_REACH = 4;

/** The boundary on one level of a column. The domain lies below it (side -1) or above it (1). */
export function curvedStretch(
  column: Column,
  level: number,
  surface: Surface,
  side: number,
): Stretch {
  const { dimension, base } = column;
  const { axis, shear } = column.direction;
  const [points, weights, normals, speeds]: number[][] = [[], [], [], []];
  const point = new Float64Array(dimension);
  const gradient = new Float64Array(dimension);
  column.levels[level].forEach((height, line) => {
    pushPoint(column, line, height, points);
    for (let other = 0; other < dimension; other++) point[other] = points[line * dimension + other];
    surface.gradient(point, gradient);
    let slope = gradient[axis] + (shear ? dot(shear.slant, gradient) : 0);
    let rate = surface.rate(point);
    if (slope === 0) {
      // The function jumps or is flat at its zero, which has already counted as a fallback.
      gradient.fill(0)[axis] = slope = 1;
      rate = 0;
    }
    const length = Math.sqrt(dot(gradient, gradient));
    const scale = (-side * Math.sign(slope)) / length;
    for (let other = 0; other < dimension; other++) normals.push(scale * gradient[other]);
    weights.push((base.weights[line] * length) / Math.abs(slope));
    speeds.push(-scale * rate);
  });
  return { points, weights, normals, speeds };
}

/** A boundary in a plane, which moves with a surface or is at rest. */
export function flatStretch(
  rule: Pick<Stretch, 'points' | 'weights'>,
  normal: readonly number[],
  surface?: Surface,
): Stretch {
  const { points, weights } = rule;
  const gradient = new Float64Array(normal.length);
  const speeds = weights.map((_, index) => {
    if (!surface) return 0;
    const point = pointOf(rule, index);
    surface.gradient(point, gradient);
    const slope = dot(gradient, normal);
    return slope === 0 ? 0 : -surface.rate(point) / slope;
  });
  return { points, weights, normals: points.map((_, at) => normal[at % normal.length]), speeds };
}

/**
 * The surface that carries the boundary at a point. Of several that coincide there, it is one whose
 * crossing alone leaves or enters the domain, since they need not move alike.
 */
export function carrierAt(
  region: Region,
  point: Point,
  outward: Point,
  tolerance: number,
): Surface {
  const surfaces = surfacesOf([region]);
  if (surfaces.length === 1) return surfaces[0];
  const gradient = new Float64Array(point.length);
  const views = surfaces.map((surface) => {
    surface.gradient(point, gradient);
    const value = surface.value(point);
    const distance =
      value === 0 ? 0 : Math.abs(value) / Math.sqrt(dot(gradient, gradient)) || Infinity;
    return { surface, value, distance, slope: dot(gradient, outward) };
  });
  const reach = CANDIDATE_REACH * tolerance + Math.min(...views.map(({ distance }) => distance));
  const candidates = views.filter(({ distance }) => distance <= reach);
  const holdsOn = (side: number, crossed: Surface): boolean =>
    holds(region, (surface) => {
      const { value, distance, slope } = views[surfaces.indexOf(surface)];
      return (distance > reach ? value : (surface === crossed ? -side : side) * slope) < 0;
    });
  const decisive =
    candidates.length > 1 &&
    candidates.find(({ surface }) => !holdsOn(-1, surface) || holdsOn(1, surface));
  return (decisive || candidates[0]).surface;
}
