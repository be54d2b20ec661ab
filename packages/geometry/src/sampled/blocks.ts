import type { Point, Region, Solid } from '@slabwise/core';
import { DeferredRegion } from '../deferred.js';
import { axisPlane } from '../plane.js';
import { join, negate } from '../region.js';
import type { SampleGrid, SplineSurface } from './spline.js';

/** These three are in spacings. */
const WIDEST_BLOCK = 3.5;
const WIDEST_ROUGH_BLOCK = 1.8;
const BLOCK_OVERLAP = 1e-6;
/** Off centre, because a mask's boundary runs half way between samples. */
const BLOCK_SHARE = 0.4871;

/** A box that spans many samples is divided by planes, so that its rule sees all their detail. */
export function solidBelow(surface: SplineSurface, { min, spacing, counts }: SampleGrid): Solid {
  const below: Region = { kind: 'below', surface };
  const bounds = new Float64Array(8);

  function localise(lower: Point, upper: Point): Region {
    const sign = surface.signOver(lower, upper);
    if (sign !== 0) return sign < 0;
    const [from, to] = [lower, upper].map((corner) =>
      counts.map((count, k) => Math.max(0, Math.min(count - 1, (corner[k] - min[k]) / spacing[k]))),
    );
    const widths = to.map((end, axis) => end - from[axis]);
    const axis = widths.indexOf(Math.max(...widths));
    if (widths[axis] <= WIDEST_BLOCK) {
      surface.bounds(lower, upper, bounds);
      if (bounds[0] > 0 || bounds[1] < 0) return bounds[1] < 0;
      if (widths[axis] <= WIDEST_ROUGH_BLOCK || isGentle(bounds, counts.length)) return below;
    }
    const level = min[axis] + (from[axis] + BLOCK_SHARE * widths[axis]) * spacing[axis];
    const [low, high] = [Array.from(lower), Array.from(upper)];
    return new DeferredRegion(() => inBlocks(low, high, axis, level));
  }

  /** The blocks overlap a little, so that each is right on the plane between them. */
  function inBlocks(lower: number[], upper: number[], axis: number, level: number): Region {
    const overlap = BLOCK_OVERLAP * spacing[axis];
    const first = localise(lower, upper.with(axis, level + overlap));
    const second = localise(lower.with(axis, level - overlap), upper);
    if (typeof first === 'boolean' && first === second) return first;
    const side: Region = { kind: 'below', surface: axisPlane(lower.length, axis, level) };
    return join(
      'union',
      join('intersection', side, first),
      join('intersection', negate(side), second),
    );
  }

  return { localise };
}

/** Whether the slope along some axis is larger than the gradient's changes. */
function isGentle(bounds: Float64Array, dimension: number): boolean {
  let [slope, change] = [0, 0];
  for (let at = 2; at < 2 * dimension + 2; at += 2) {
    slope = Math.max(slope, bounds[at], -bounds[at + 1]);
    change = Math.max(change, bounds[at + 1] - bounds[at]);
  }
  return slope > change;
}
