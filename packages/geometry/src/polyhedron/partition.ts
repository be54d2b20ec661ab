import type { Point, Region } from '@slabwise/core';
import type { Wall } from '../deferred.js';
import type { Plane } from '../plane.js';
import { select } from '../region.js';
import { middleOf, pointWithin } from './rings.js';
import { chooseSplit, type Fragment, type Tolerances } from './splits.js';

export interface Setting extends Tolerances {
  readonly lower: Point;
  readonly upper: Point;
  /** Of the set within the first walls. */
  readonly diameter: number;
  holds(point: Point): boolean;
}

/** Surface that was taken to lie in the wall may be as far from it as `blur`. */
export interface Bound extends Wall {
  readonly blur: number;
}

/**
 * A binary space partition of the convex set within `bounds` by the fragments there. Each set that
 * is left holds no surface, so one point well inside it tells whether all of it is in the solid.
 */
export function partition(
  fragments: readonly Fragment[],
  bounds: Bound[],
  setting: Setting,
): Region {
  const { plane, halves, splitter, blur } = chooseSplit(fragments, setting);
  const side = (sign: number): Region => {
    const own = halves[sign < 0 ? 0 : 1];
    bounds.push(boundOf(plane, sign, blur));
    const region =
      own.length > 0
        ? partition(own, bounds, setting)
        : setting.holds(pointBeside(splitter, bounds, setting));
    bounds.pop();
    return region;
  };
  const condition = plane.localise(setting.lower, setting.upper);
  if (typeof condition === 'boolean') return side(condition ? -1 : 1);
  return select(condition, side(-1), side(1));
}

function boundOf({ plane: { normal, offset } }: Plane, sign: number, blur: number): Bound {
  if (sign < 0) return { normal, offset, blur };
  const reversed = new Float64Array(3);
  for (let axis = 0; axis < 3; axis++) reversed[axis] = -normal[axis];
  return { normal: reversed, offset: -offset, blur };
}

/** A point clear of all bounds. It is first sought on the line through the fragment in the last. */
function pointBeside({ ring }: Fragment, bounds: readonly Bound[], setting: Setting): Point {
  const middle = middleOf(ring);
  const outward = bounds[bounds.length - 1].normal;
  let nearest = 0;
  let farthest = setting.diameter;
  for (const { normal, offset, blur } of bounds) {
    const room =
      offset - 2 * blur - normal[0] * middle[0] - normal[1] * middle[1] - normal[2] * middle[2];
    const gain = normal[0] * outward[0] + normal[1] * outward[1] + normal[2] * outward[2];
    if (gain > 0) nearest = Math.max(nearest, -room / gain);
    else if (gain < 0) farthest = Math.min(farthest, -room / gain);
    else if (room < 0) farthest = -1;
  }
  if (nearest >= farthest) {
    const point = pointWithin(bounds, middle, setting.diameter);
    if (point) return point;
  }
  const depth = Math.max(nearest + farthest, 0) / 2;
  for (let axis = 0; axis < 3; axis++) middle[axis] -= depth * outward[axis];
  return middle;
}
