import type { Region, Shape, Solid, Surface } from '@slabwise/core';
import { contains } from '@slabwise/geometry';
import fc from 'fast-check';
import { decimals, tidy } from '../generators/numbers.js';

export interface Extent {
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly start: number;
  readonly end: number;
}

/** A segment that may cross the boundary, and the size of a box around the crossing. */
export interface Probe {
  readonly time: number;
  readonly from: number[];
  readonly to: number[];
  readonly boxSize: number;
}

/** A point of the boundary, in a box. */
export interface Site {
  readonly shape: Shape;
  readonly solid: Solid;
  readonly time: number;
  readonly point: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** Points that are scattered through the box. */
  readonly samples: number[][];
  /** The scales of the whole extent, in space and time. */
  readonly length: number;
  readonly duration: number;
}

const SAMPLES = 24;
/** Irrational steps, whose multiples fill a box evenly and miss its planes of symmetry. */
const STRIDES = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
const BISECTIONS = 52;

function lengthOf({ min, max }: Extent): number {
  return Math.max(...max.map((to, axis) => to - min[axis]));
}

export function probes(extent: Extent): fc.Arbitrary<Probe> {
  const between = (from: number, to: number): fc.Arbitrary<number> =>
    decimals(0.001, 0.999, 3).map((share) => tidy(from + share * (to - from)));
  const point = fc.tuple(...extent.min.map((from, axis) => between(from, extent.max[axis])));
  return fc.record({
    time: between(extent.start, extent.end),
    from: point,
    to: point,
    boxSize: fc.constantFrom(0.1, 0.01, 0.4, 1).map((share) => tidy(share * lengthOf(extent))),
  });
}

/** Bisects to the boundary. A probe that does not cross it is passed over. */
export function findSite(shape: Shape, extent: Extent, { time, from, to, boxSize }: Probe): Site {
  const solid = shape.at(time);
  const startsInside = contains(solid, from);
  fc.pre(startsInside !== contains(solid, to));
  let [point, beyond] = [from, to];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = point.map((x, axis) => (x + beyond[axis]) / 2);
    if (contains(solid, middle) === startsInside) point = middle;
    else beyond = middle;
  }
  // The box lies off centre, differently for each probe.
  const corner = point.map(
    (x, axis) =>
      x - (boxSize * (from[axis] - extent.min[axis])) / (extent.max[axis] - extent.min[axis]),
  );
  const lower = corner.map((x, axis) => Math.max(x, extent.min[axis]));
  const upper = corner.map((x, axis) => Math.min(x + boxSize, extent.max[axis]));
  const samples = Array.from({ length: SAMPLES }, (_, k) =>
    lower.map((x, axis) => x + (((k + 1) * STRIDES[axis]) % 1) * (upper[axis] - x)),
  );
  const duration = extent.end - extent.start;
  return { shape, solid, time, point, lower, upper, samples, length: lengthOf(extent), duration };
}

/** A region and all those within it. */
export function nodesOf(region: Region): Exclude<Region, boolean>[] {
  if (typeof region === 'boolean') return [];
  if (region.kind === 'below') return [region];
  return [region, ...('region' in region ? [region.region] : region.regions).flatMap(nodesOf)];
}

export function surfacesOf(region: Region): Surface[] {
  return [
    ...new Set(nodesOf(region).flatMap((node) => (node.kind === 'below' ? [node.surface] : []))),
  ];
}

export function gradientOf(surface: Surface, point: readonly number[]): number[] {
  const gradient = new Float64Array(point.length);
  surface.gradient(point, gradient);
  return [...gradient];
}

export function boxAround(point: readonly number[], radius: number): [number[], number[]] {
  return [point.map((x) => x - radius), point.map((x) => x + radius)];
}

/** Within this share of the extent, a second surface makes a corner. */
const CORNER = 1e-4;

/** The one surface that bounds the solid at a site. A site at a corner is passed over. */
export function boundingSurface({ solid, point, length }: Site): Surface {
  const near = surfacesOf(solid.localise(...boxAround(point, CORNER * length))).filter(
    (surface) => {
      const ahead = point.map((_, axis) =>
        surface.value(point.with(axis, point[axis] + CORNER * length)),
      );
      const value = surface.value(point);
      return Math.abs(value) <= Math.hypot(...ahead.map((other) => other - value));
    },
  );
  fc.pre(near.length === 1);
  return near[0];
}
