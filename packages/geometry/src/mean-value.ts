import type { Point } from '@slabwise/core';

const ROUND_OFF = 8 * Number.EPSILON;

export function writeCentre(lower: Point, upper: Point, out: Float64Array): Float64Array {
  for (let k = 0; k < out.length; k++) out[k] = (lower[k] + upper[k]) / 2;
  return out;
}

/**
 * Narrows the value's range in `bounds`, laid out as by `Surface.bounds`, by the mean value
 * theorem. Its excess falls as the square of the box's size. A NaN changes nothing.
 */
export function tighten(bounds: Float64Array, atCentre: number, lower: Point, upper: Point): void {
  let reach = 0;
  for (let k = 0; k < lower.length; k++) {
    const steepest = Math.max(-bounds[2 * k + 2], bounds[2 * k + 3]);
    const position = Math.abs(lower[k]) + Math.abs(upper[k]);
    reach += steepest * ((upper[k] - lower[k]) / 2 + ROUND_OFF * position);
  }
  reach += ROUND_OFF * Math.abs(atCentre);
  if (atCentre - reach > bounds[0]) bounds[0] = atCentre - reach;
  if (atCentre + reach < bounds[1]) bounds[1] = atCentre + reach;
}
