import type { Point, Region } from '@slabwise/core';
import { Plane } from '../plane.js';
import { select } from '../region.js';

/** A stretch of an edge. The polygon lies below its plane. */
export interface Fragment {
  readonly plane: Plane;
  readonly start: readonly [number, number];
  readonly end: readonly [number, number];
}

/** Edges alone split a convex chain in quadratic time, so longer lists are first halved in space. */
const MOST_SPLIT_BY_EDGES = 48;
/** Off centre, so that a halving line does not run along an edge of a symmetric shape. */
const HALVING_SHARE = 0.4871;
/** Halving that leaves more than this share of the fragments on one side is not worth its cuts. */
const WORST_BALANCE = 0.9;

/**
 * The polygon within a box, as a binary space partition by its fragments there, of which there
 * must be some. Fragments within `tolerance` of a line lie on it.
 */
export function partition(
  fragments: readonly Fragment[],
  lower: Point,
  upper: Point,
  tolerance: number,
): Region {
  const { plane, below, above } = halve(fragments, tolerance) ?? splitByEdge(fragments, tolerance);
  // A side with no boundary in it is all in or all out, like the side of the edge that it touches.
  const side = (part: readonly Fragment[], inside: boolean): Region =>
    part.length > 0 ? partition(part, lower, upper, tolerance) : inside;
  const condition = plane.localise(lower, upper);
  if (typeof condition === 'boolean') return side(condition ? below : above, condition);
  return select(condition, side(below, true), side(above, false));
}

interface Split {
  readonly plane: Plane;
  readonly below: readonly Fragment[];
  readonly above: readonly Fragment[];
}

function splitByEdge(fragments: readonly Fragment[], tolerance: number): Split {
  const { plane } = fragments[fragments.length >> 1];
  const others = fragments.filter((fragment) => fragment.plane !== plane);
  return split(others, plane, tolerance);
}

function halve(fragments: readonly Fragment[], tolerance: number): Split | undefined {
  if (fragments.length <= MOST_SPLIT_BY_EDGES) return undefined;
  const [across, up] = [0, 1].map((axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (const { start, end } of fragments) {
      const middle = (start[axis] + end[axis]) / 2;
      least = Math.min(least, middle);
      most = Math.max(most, middle);
    }
    return { axis, least, spread: most - least };
  });
  const { axis, least, spread } = across.spread > up.spread ? across : up;
  const plane = new Plane(Float64Array.of(1 - axis, axis), least + HALVING_SHARE * spread, () => 0);
  const halves = split(fragments, plane, tolerance);
  const sizes = [halves.below.length, halves.above.length];
  const balanced = sizes.every((size) => size > 0 && size <= WORST_BALANCE * fragments.length);
  return balanced ? halves : undefined;
}

/** Fragments that lie along the plane go to neither side. */
function split(fragments: readonly Fragment[], plane: Plane, tolerance: number): Split {
  const below: Fragment[] = [];
  const above: Fragment[] = [];
  for (const fragment of fragments) {
    const from = plane.value(fragment.start);
    const to = plane.value(fragment.end);
    const dips = Math.min(from, to) < -tolerance;
    const rises = Math.max(from, to) > tolerance;
    if (dips && rises) {
      const share = from / (from - to);
      (from < 0 ? below : above).push(stretch(fragment, 0, share));
      (from < 0 ? above : below).push(stretch(fragment, share, 1));
    } else if (dips || rises) {
      (dips ? below : above).push(fragment);
    }
  }
  return { plane, below, above };
}

function stretch({ plane, start, end }: Fragment, from: number, to: number): Fragment {
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  return {
    plane,
    start: [start[0] + from * dx, start[1] + from * dy],
    end: [start[0] + to * dx, start[1] + to * dy],
  };
}

/** The part within `margin` of the box, unless it is shorter than `shortest`. */
export function clip(
  fragment: Fragment,
  lower: Point,
  upper: Point,
  margin: number,
  shortest: number,
): Fragment | undefined {
  const { start, end } = fragment;
  let from = 0;
  let to = 1;
  for (let axis = 0; axis < 2; axis++) {
    const step = end[axis] - start[axis];
    const low = lower[axis] - margin - start[axis];
    const high = upper[axis] + margin - start[axis];
    if (step !== 0) {
      from = Math.max(from, (step > 0 ? low : high) / step);
      to = Math.min(to, (step > 0 ? high : low) / step);
    } else if (low > 0 || high < 0) {
      return undefined;
    }
  }
  const extent = Math.abs(end[0] - start[0]) + Math.abs(end[1] - start[1]);
  if (!((to - from) * extent > shortest)) return undefined;
  return from === 0 && to === 1 ? fragment : stretch(fragment, from, to);
}
