import {
  computationError,
  formatNumber,
  formatPoint,
  type Point,
  type Region,
  type SlabwiseError,
  type Surface,
} from '@slabwise/core';
import type { PointKernel } from '@slabwise/expression';
import type { BoundsKernel } from '@slabwise/expression/internal';
import { tighten, writeCentre } from '../mean-value.js';
import type { Branch } from './branch.js';

export function notANumber(what: string, point: Point, time: number): SlabwiseError {
  return computationError(
    `${what} is NaN at ${formatPoint(point)}, t = ${formatNumber(time)}. It must be defined on the whole mesh: look for 0/0, or the root or logarithm of a negative number.`,
    { code: 'not-finite', point: Array.from(point), time },
  );
}

/** The zero set of a branch at one instant. */
export class CurvedSurface implements Surface {
  readonly below: Region = { kind: 'below', surface: this };
  private readonly valueKernel: PointKernel;
  private readonly gradientKernel: PointKernel;
  private readonly rateKernel: PointKernel;
  private readonly gradientBounds: BoundsKernel;
  private readonly scratch: Float64Array;
  private readonly centre: Float64Array;

  constructor(
    branch: Branch,
    private readonly valueBounds: BoundsKernel,
    private readonly dimension: number,
    private readonly time: number,
  ) {
    const kernels = branch.surfaceKernels();
    this.valueKernel = kernels.value([time]);
    this.gradientKernel = kernels.gradient([time]);
    this.rateKernel = kernels.rate([time]);
    this.gradientBounds = kernels.gradientBounds([time]);
    this.scratch = new Float64Array(2 * Math.max(dimension, branch.boundCount));
    this.centre = new Float64Array(dimension);
  }

  value(point: Point): number {
    this.valueKernel(point, this.scratch);
    if (Number.isNaN(this.scratch[0])) throw notANumber('the level set', point, this.time);
    return this.scratch[0];
  }

  gradient(point: Point, out: Float64Array): void {
    this.gradientKernel(point, out);
    for (let k = 0; k < this.dimension; k++) {
      if (Number.isNaN(out[k])) throw notANumber("the level set's gradient", point, this.time);
    }
  }

  rate(point: Point): number {
    this.rateKernel(point, this.scratch);
    if (Number.isNaN(this.scratch[0])) throw notANumber("the level set's rate", point, this.time);
    return this.scratch[0];
  }

  bounds(lower: Point, upper: Point, out: Float64Array): void {
    const { scratch, dimension } = this;
    const regularity = this.valueBounds(lower, upper, scratch);
    out[0] = scratch[0];
    out[1] = scratch[1];
    if (regularity === 'discontinuous') {
      // A jump has no finite slope, whatever the slopes on its two sides.
      for (let k = 0; k < 2 * dimension; k++) out[k + 2] = k % 2 ? Infinity : -Infinity;
      return;
    }
    this.gradientBounds(lower, upper, scratch);
    for (let k = 0; k < 2 * dimension; k++) out[k + 2] = scratch[k];
    if (regularity === 'undefined') return;
    this.valueKernel(writeCentre(lower, upper, this.centre), scratch);
    tighten(out, scratch[0], lower, upper);
  }
}
