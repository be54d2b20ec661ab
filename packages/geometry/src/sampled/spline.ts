import type { Point, Surface } from '@slabwise/core';
import { tighten, writeCentre } from '../mean-value.js';
import { GHOSTS } from './spline-fit.js';

export interface SampleGrid {
  readonly min: readonly number[];
  readonly spacing: readonly number[];
  readonly counts: readonly number[];
}

/** Relative to the coefficients: what round-off may add to a value. */
const ROUND_OFF = 64 * Number.EPSILON;

/**
 * The zero set of a cubic B-spline, which has two continuous derivatives. From one spacing beyond
 * the last sample, the function is constant along that axis.
 */
export class SplineSurface implements Surface {
  private readonly dimension: number;
  private readonly strides: number[];
  /** For three axes: four weights each, and the weights of the derivative. */
  private readonly weights = new Float64Array(12).fill(1);
  private readonly slopes = new Float64Array(12);
  private readonly first = [0, 0, 0];
  private readonly last = [0, 0, 0];
  private readonly centre: Float64Array;
  private readonly gradientAtCentre = new Float64Array(3);
  private readonly range = new Float64Array(2);

  constructor(
    private readonly grid: SampleGrid,
    private readonly coefficients: Float64Array,
    private readonly rates: Float64Array | undefined,
  ) {
    const [columns, rows] = grid.counts.map((count) => count + 2 * GHOSTS);
    this.dimension = grid.counts.length;
    this.strides = [1, columns, columns * rows];
    this.centre = new Float64Array(this.dimension);
  }

  value(point: Point): number {
    return this.combine(this.coefficients, this.place(point), -1);
  }

  gradient(point: Point, out: Float64Array): void {
    const start = this.place(point);
    for (let axis = 0; axis < this.dimension; axis++) {
      out[axis] = this.combine(this.coefficients, start, axis);
    }
  }

  rate(point: Point): number {
    return this.rates ? this.combine(this.rates, this.place(point), -1) : 0;
  }

  /**
   * A spline lies within the range of its coefficients, and each derivative within that of their
   * differences. The mean value theorem then narrows both, so that they shrink with the box.
   */
  bounds(lower: Point, upper: Point, out: Float64Array): void {
    const { dimension, range, gradientAtCentre } = this;
    const { spacing } = this.grid;
    const within = this.cover(lower, upper);
    this.differences(-1, -1);
    const noise = ROUND_OFF * Math.max(-range[0], range[1]);
    out[0] = range[0] - noise;
    out[1] = range[1] + noise;
    const centre = writeCentre(lower, upper, this.centre);
    this.gradient(centre, gradientAtCentre);
    for (let axis = 0; axis < dimension; axis++) {
      let reach = noise;
      for (let other = 0; other < dimension; other++) {
        if (upper[other] === lower[other]) continue;
        this.differences(axis, other);
        reach +=
          (Math.max(-range[0], range[1]) * (upper[other] - lower[other])) / 2 / spacing[other];
      }
      this.differences(axis, -1);
      const slope = gradientAtCentre[axis] * spacing[axis];
      const least = within
        ? Math.max(range[0] - noise, slope - reach)
        : Math.min(range[0] - noise, 0);
      const most = within
        ? Math.min(range[1] + noise, slope + reach)
        : Math.max(range[1] + noise, 0);
      out[2 * axis + 2] = least / spacing[axis];
      out[2 * axis + 3] = most / spacing[axis];
    }
    tighten(out, this.value(centre), lower, upper);
    out[0] -= noise;
    out[1] += noise;
  }

  /** The sign of all coefficients that bear on a box, or 0 if they differ. */
  signOver(lower: Point, upper: Point): number {
    this.cover(lower, upper);
    this.differences(-1, -1);
    return this.range[0] >= 0 ? 1 : this.range[1] < 0 ? -1 : 0;
  }

  /** In spacings from the first sample. */
  private position(point: Point, axis: number): number {
    return (point[axis] - this.grid.min[axis]) / this.grid.spacing[axis];
  }

  private spanAt(position: number, axis: number): number {
    return Math.max(-1, Math.min(this.grid.counts[axis] - 1, Math.floor(position)));
  }

  /** Sets the weights, and gives the index of the first coefficient that they apply to. */
  private place(point: Point): number {
    const { weights, slopes } = this;
    let start = 0;
    for (let axis = 0, at = 0; axis < this.dimension; axis++, at += 4) {
      const position = this.position(point, axis);
      const span = this.spanAt(position, axis);
      const u = Math.max(0, Math.min(1, position - span));
      const v = 1 - u;
      const scale = u === position - span ? 1 / this.grid.spacing[axis] : 0;
      weights[at] = (v * v * v) / 6;
      weights[at + 1] = 2 / 3 - u * u * (1 - u / 2);
      weights[at + 2] = 2 / 3 - v * v * (1 - v / 2);
      weights[at + 3] = (u * u * u) / 6;
      slopes[at] = (-scale * v * v) / 2;
      slopes[at + 1] = scale * u * (1.5 * u - 2);
      slopes[at + 2] = -scale * v * (1.5 * v - 2);
      slopes[at + 3] = (scale * u * u) / 2;
      start += (span + GHOSTS - 1) * this.strides[axis];
    }
    return start;
  }

  /** The value, or the derivative along an axis. */
  private combine(coefficients: Float64Array, start: number, derivative: number): number {
    const x = derivative === 0 ? this.slopes : this.weights;
    const y = derivative === 1 ? this.slopes : this.weights;
    const z = derivative === 2 ? this.slopes : this.weights;
    let total = 0;
    for (let k = 0; k < (this.dimension === 3 ? 4 : 1); k++) {
      for (let j = 0; j < 4; j++) {
        const at = start + j * this.strides[1] + k * this.strides[2];
        let row = 0;
        for (let i = 0; i < 4; i++) row += x[i] * coefficients[at + i];
        total += z[8 + k] * y[4 + j] * row;
      }
    }
    return total;
  }

  /** Selects the coefficients that bear on a box, and tells whether the spline is smooth on it. */
  private cover(lower: Point, upper: Point): boolean {
    let within = true;
    for (let axis = 0; axis < this.dimension; axis++) {
      const [from, to] = [this.position(lower, axis), this.position(upper, axis)];
      this.first[axis] = this.spanAt(from, axis) + GHOSTS - 1;
      this.last[axis] = this.spanAt(to, axis) + GHOSTS + 2;
      within &&= from >= -1 && to <= this.grid.counts[axis];
    }
    return within;
  }

  /** Sets `range` for the selected coefficients, differenced along up to two axes (-1 for none). */
  private differences(along: number, across: number): void {
    const { coefficients: c, first, last, strides } = this;
    const a = along < 0 ? 0 : strides[along];
    const b = across < 0 ? 0 : strides[across];
    const end = (axis: number): number => last[axis] - +(axis === along) - +(axis === across);
    const [endX, endY, endZ] = [end(0), end(1), end(2)];
    let [least, most] = [Infinity, -Infinity];
    for (let k = first[2]; k <= endZ; k++) {
      for (let j = first[1]; j <= endY; j++) {
        const row = j * strides[1] + k * strides[2];
        for (let at = row + first[0]; at <= row + endX; at++) {
          const value = b
            ? c[at + a + b] - c[at + a] - c[at + b] + c[at]
            : a
              ? c[at + a] - c[at]
              : c[at];
          if (value < least) least = value;
          if (value > most) most = value;
        }
      }
    }
    this.range[0] = least;
    this.range[1] = most;
  }
}
