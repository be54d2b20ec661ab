import { gaussRule } from '@slabwise/quadrature';

export interface TimePoint {
  /** The place in the slab, from 0 to 1. */
  readonly fraction: number;
  readonly time: number;
  /** The weights sum to the slab's length. */
  readonly weight: number;
}

/** Gauss points on each of some equal subintervals. */
export function timeRule(start: number, end: number, count: number, subintervals = 1): TimePoint[] {
  const { points, weights } = gaussRule(count);
  const step = end - start;
  return Array.from({ length: count * subintervals }, (_, k) => {
    const fraction = (Math.floor(k / count) + points[k % count]) / subintervals;
    return {
      fraction,
      time: start + step * fraction,
      weight: (step * weights[k % count]) / subintervals,
    };
  });
}
