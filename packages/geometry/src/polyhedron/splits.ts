import type { Point } from '@slabwise/core';
import { axisPlane, type Plane } from '../plane.js';
import { clipRing, liesWithin, middleOf, Reach, reachOf, type Ring } from './rings.js';

/**
 * A piece of a triangle. It is no object literal, since an engine that saw the whole triangles live
 * long would put all later pieces among the old objects, which are slow to collect.
 */
export class Fragment {
  readonly area: number;

  constructor(
    readonly plane: Plane,
    readonly triangle: Ring,
    readonly ring: Ring,
  ) {
    this.area = areaOf(ring, plane.plane.normal);
  }
}

export interface Tolerances {
  /** How far round-off may put a point from its plane. */
  readonly roundOff: number;
  /** A triangle that is wholly this close to another's plane shares it. */
  readonly coplanar: number;
}

export interface Split {
  readonly plane: Plane;
  readonly halves: readonly [below: Fragment[], above: Fragment[]];
  /** It lies in the plane, if a half is empty. */
  readonly splitter: Fragment;
  /** How far from the plane the fragments that went to neither half may lie. */
  readonly blur: number;
}

/** Triangles alone split a convex cap in quadratic time, so longer lists are first halved in space. */
const MOST_SPLIT_BY_TRIANGLES = 48;
/** Halving that leaves more than this share of the fragments on one side is not worth its cuts. */
const WORST_BALANCE = 0.85;
/** As a share of the fragments' spread. It is not round, so that no symmetry singles it out. */
const OFF_MEDIAN = 0.00137;
/** Relative to the widest spread. A thinner one may be the noise of a flat face. */
const THINNEST_HALVED = 1e-3;

function areaOf(ring: Ring, normal: Point): number {
  let twice = 0;
  for (let at = 3; at + 3 < ring.length; at += 3) {
    const ax = ring[at] - ring[0];
    const ay = ring[at + 1] - ring[1];
    const az = ring[at + 2] - ring[2];
    const bx = ring[at + 3] - ring[0];
    const by = ring[at + 4] - ring[1];
    const bz = ring[at + 5] - ring[2];
    twice += normal[0] * (ay * bz - az * by);
    twice += normal[1] * (az * bx - ax * bz);
    twice += normal[2] * (ax * by - ay * bx);
  }
  return Math.abs(twice) / 2;
}

/** The plane of the largest fragment is known best, and leaves the fewest slivers. */
export function chooseSplit(fragments: readonly Fragment[], tolerances: Tolerances): Split {
  let splitter = fragments[0];
  for (const fragment of fragments) if (fragment.area > splitter.area) splitter = fragment;
  let best = split(fragments, splitter.plane, splitter, tolerances);
  if (fragments.length <= MOST_SPLIT_BY_TRIANGLES || sizeOf(best) <= fragments.length / 2)
    return best;
  for (const plane of halvingPlanes(fragments)) {
    const candidate = split(fragments, plane, splitter, tolerances);
    const limit = Math.min(WORST_BALANCE * fragments.length, sizeOf(best));
    if (candidate.halves.every(({ length }) => length > 0 && length < limit)) best = candidate;
  }
  return best;
}

function sizeOf({ halves }: Split): number {
  return Math.max(halves[0].length, halves[1].length);
}

/** For each axis, a plane near the median of the fragments. */
function halvingPlanes(fragments: readonly Fragment[]): Plane[] {
  const middles = fragments.map(({ ring }) => middleOf(ring));
  const sorted = [0, 1, 2].map((axis) =>
    new Float64Array(middles.map((middle) => middle[axis])).toSorted(),
  );
  const spreads = sorted.map((keys) => keys[keys.length - 1] - keys[0]);
  return sorted.flatMap((keys, axis) => {
    const level = keys[keys.length >> 1] + OFF_MEDIAN * spreads[axis];
    return spreads[axis] > THINNEST_HALVED * Math.max(...spreads)
      ? [axisPlane(3, axis, level)]
      : [];
  });
}

function split(
  fragments: readonly Fragment[],
  plane: Plane,
  splitter: Fragment,
  { roundOff, coplanar }: Tolerances,
): Split {
  const halves: [Fragment[], Fragment[]] = [[], []];
  const wall = plane.plane;
  let blur = roundOff;
  for (const fragment of fragments) {
    const reach = reachOf(fragment.ring, wall, roundOff);
    if (reach === Reach.on) continue;
    if (fragment.plane === plane || liesWithin(fragment.triangle, wall, coplanar)) blur = coplanar;
    else if (reach !== Reach.both) halves[reach === Reach.below ? 0 : 1].push(fragment);
    else {
      for (let half = 0; half < 2; half++) {
        const ring = clipRing(fragment.ring, wall, 2 * half - 1, roundOff);
        halves[half].push(new Fragment(fragment.plane, fragment.triangle, ring));
      }
    }
  }
  return { plane, halves, splitter, blur };
}
