import type { Surface } from '@slabwise/core';
import { monotoneRoot } from '../sweep/roots.js';

const MOST_STEPS = 6;
/** A step shorter than this share of the line says little about the second derivative. */
const TELLING_STEP = 1e-5;

/** A point that moves about a box, and lands on a surface along lines on which that is monotone. */
export class Probe {
  readonly point: Float64Array;
  /** At the point, once it has landed. */
  readonly gradient: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  surface!: Surface;
  /** The second derivative along each axis, as last seen. On a quadric, one step is then exact. */
  private readonly bends: Float64Array;

  constructor(
    readonly dimension: number,
    private readonly tolerance: number,
  ) {
    const vector = (): Float64Array => new Float64Array(dimension);
    [this.point, this.gradient, this.bends] = [vector(), vector(), vector()];
    [this.lower, this.upper] = [vector(), vector()];
  }

  /** Moves along an axis to the zero, or to the side nearest to it. `rising` is the slope's sign. */
  land(axis: number, rising: number): void {
    const { point, gradient, surface, bends } = this;
    const start = this.lower[axis];
    const end = this.upper[axis];
    let step = 0;
    let slope = 0;
    for (let count = 0; count < MOST_STEPS; count++) {
      const value = surface.value(point);
      surface.gradient(point, gradient);
      if (Math.abs(step) > TELLING_STEP * (end - start)) {
        bends[axis] = (gradient[axis] - slope) / step;
      }
      slope = gradient[axis];
      if (Math.abs(value) < this.tolerance * Math.abs(slope)) {
        point[axis] = Math.min(end, Math.max(start, point[axis] - value / slope));
        return;
      }
      step = (-2 * value) / (slope + rising * Math.sqrt(slope * slope - 2 * value * bends[axis]));
      point[axis] += step;
      if (!(point[axis] >= start && point[axis] <= end)) break;
    }
    this.landSurely(axis, rising);
  }

  private landSurely(axis: number, rising: number): void {
    const { point, surface, lower, upper } = this;
    this.bends[axis] = 0;
    point[axis] = monotoneRoot(surface, point, axis, lower[axis], upper[axis], rising);
    surface.gradient(point, this.gradient);
  }
}
