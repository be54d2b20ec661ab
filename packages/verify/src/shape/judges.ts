import { formatNumber, formatPoint, type Surface } from '@slabwise/core';
import { contains } from '@slabwise/geometry';
import { figure } from '../failure.js';
import { AXES } from '../generators/numbers.js';
import type { Verdict } from '../property.js';
import { boundingSurface, boxAround, gradientOf, nodesOf, surfacesOf, type Site } from './sites.js';

/** The step of a finite difference, as a share of the extent. */
const STEP = 1e-7;
/** The share by which a derivative may differ from a finite difference. */
const DIFFERENCE_ERROR = 1e-3;
/** The share by which round-off may carry a value past its bound. */
const ROUND_OFF = 1e-9;
/** On a box of one step, the bounds of the gradient must be within this share of its length. */
const TIGHT = 0.1;

function boxText({ lower, upper }: Site): string {
  return `the box from ${formatPoint(lower)} to ${formatPoint(upper)}`;
}

/** The region for a box must hold the same points as that for each point alone, or as `inside`. */
export function localise(
  site: Site,
  inside?: (point: readonly number[], time: number) => boolean,
): Verdict {
  const { shape, solid, time, lower, upper, samples } = site;
  const region = solid.localise(lower, upper);
  for (const node of nodesOf(region)) {
    if (node.kind === 'named' && !shape.names.includes(node.name))
      return `a region has the name "${node.name}", which the shape's names do not list.`;
  }
  for (const point of samples) {
    const held = contains({ localise: () => region }, point);
    if (held === (inside ? inside(point, time) : contains(solid, point))) continue;
    const claim = `the region for ${boxText(site)} has ${formatPoint(point)} ${held ? 'inside' : 'outside'}`;
    return inside
      ? `${claim}, but the given test disagrees. A surface's function is negative inside.`
      : `${claim}, but that for the point alone does not. Drop a surface only if it is certain to miss the box.`;
  }
  return undefined;
}

export function gradient(site: Site): Verdict {
  const { point, length } = site;
  const surface = boundingSurface(site);
  const step = STEP * length;
  const shifted = (axis: number, by: number): number =>
    surface.value(point.with(axis, point[axis] + by));
  const estimate = point.map(
    (_, axis) => (shifted(axis, step) - shifted(axis, -step)) / (2 * step),
  );
  const given = gradientOf(surface, point);
  if (!(distance(given, estimate) <= DIFFERENCE_ERROR * Math.hypot(...estimate)))
    return `at ${formatPoint(point)} the gradient is ${formatPoint(given)}, but differences of the value give ${formatPoint(estimate)}.`;
  return falsePlane(surface, site);
}

function falsePlane(surface: Surface, { samples, length }: Site): Verdict {
  if (!surface.plane) return undefined;
  const normal = Array.from(surface.plane.normal);
  const { offset } = surface.plane;
  const agrees = (point: number[]): boolean => {
    const height = normal.reduce((total, entry, axis) => total + entry * point[axis], -offset);
    return Math.abs(height - surface.value(point)) <= ROUND_OFF * (length + Math.abs(offset));
  };
  if (Math.abs(Math.hypot(...normal) - 1) <= ROUND_OFF && samples.every(agrees)) return undefined;
  return 'a surface has a plane, but its value is not normal . x - offset with a unit normal.';
}

export function bounds(site: Site): Verdict {
  const { solid, point, lower, upper, samples, length } = site;
  const ranges = new Float64Array(2 + 2 * point.length);
  for (const surface of surfacesOf(solid.localise(lower, upper))) {
    surface.bounds(lower, upper, ranges);
    for (const sample of samples) {
      const slopes = gradientOf(surface, sample);
      const steepness = Math.hypot(...slopes);
      for (const [k, value] of [surface.value(sample), ...slopes].entries()) {
        const [least, most] = [ranges[2 * k], ranges[2 * k + 1]];
        const slack = ROUND_OFF * (k === 0 ? Math.abs(value) + steepness * length : steepness);
        // A function may be undefined away from its zero set.
        if (!Number.isFinite(slack) || (value >= least - slack && value <= most + slack)) continue;
        const what = k === 0 ? 'value' : `derivative along ${AXES[k - 1]}`;
        return `the ${what} at ${formatPoint(sample)} is ${formatNumber(value)}, outside its bounds ${formatPoint([least, most])} for ${boxText(site)}.`;
      }
    }
  }
  const surface = boundingSurface(site);
  surface.bounds(...boxAround(point, STEP * length), ranges);
  const widths = point.map((_, axis) => ranges[2 * axis + 3] - ranges[2 * axis + 2]);
  if (Math.hypot(...widths) <= TIGHT * Math.hypot(...gradientOf(surface, point))) return undefined;
  return `the bounds of the gradient stay wide on a tiny box around ${formatPoint(point)}. They must close in, or no cell can be cut to high order.`;
}

/** A moment later, the boundary must lie where its rate says. */
export function motion(site: Site): Verdict {
  const { shape, solid, time, point, length, duration } = site;
  const surface = boundingSurface(site);
  const slopes = gradientOf(surface, point);
  const steepness = Math.hypot(...slopes);
  const speed = -surface.rate(point) / steepness;
  if (!shape.moving && speed !== 0)
    return 'the shape says that it is not moving, but a surface has a rate.';
  const typicalSpeed = Math.abs(speed) + length / duration;
  const pause = (STEP * length) / typicalSpeed;
  const margin = DIFFERENCE_ERROR * STEP * length;
  const along = (by: number): number[] =>
    point.map((x, axis) => x + (by * slopes[axis]) / steepness);
  const later = shape.at(time + pause);
  if (
    [-margin, margin].every(
      (by) => contains(later, along(speed * pause + by)) === contains(solid, along(by)),
    )
  )
    return undefined;
  return `by its rate, the boundary at ${formatPoint(point)} moves along the gradient with speed ${figure(speed)}, but a moment later it is elsewhere. The rate is the value's derivative in time.`;
}

function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((entry, axis) => entry - b[axis]));
}
