import type { Surface } from '@slabwise/core';
import { bracketedRoot } from '../sweep/roots.js';

const MOST_STEPS = 12;

/** The line start + t direction, and where it meets a surface. Its vectors have three entries. */
export class Ray {
  readonly start = new Float64Array(3);
  readonly direction = new Float64Array(3);
  /** Where it met the surface, with as many entries as there are dimensions. */
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  surface!: Surface;
  private readonly parameter = new Float64Array(1);

  constructor(
    readonly dimension: number,
    private readonly tolerance: number,
  ) {
    [this.point, this.gradient] = [new Float64Array(dimension), new Float64Array(dimension)];
  }

  value(parameter: Float64Array): number {
    this.moveTo(parameter[0]);
    return this.surface.value(this.point);
  }

  /** Finds the point between t = 0 and t = 1, where the values differ in sign. */
  landBetween(startValue: number, endValue: number): void {
    this.moveTo(bracketedRoot(this, this.parameter, 0, 0, 1, startValue, endValue));
  }

  /** Finds the point and the gradient by Newton's method, for a unit direction. False if that fails. */
  land(): boolean {
    const { surface, point, gradient } = this;
    this.moveTo(0);
    for (let count = 0, t = 0; count < MOST_STEPS && Number.isFinite(t); count++) {
      surface.gradient(point, gradient);
      const step = -surface.value(point) / this.slopeAlong(this.direction);
      this.moveTo((t += step));
      if (Math.abs(step) <= this.tolerance) return true;
    }
    return false;
  }

  /** Turns a velocity of the start into that of the point on the surface. */
  follow(velocity: Float64Array): void {
    const { direction } = this;
    const drop = this.slopeAlong(velocity) / this.slopeAlong(direction);
    for (let axis = 0; axis < 3; axis++) velocity[axis] -= drop * direction[axis];
  }

  normalise(): void {
    const { direction } = this;
    const scale = 1 / Math.sqrt(dot3(direction, direction));
    for (let axis = 0; axis < 3; axis++) direction[axis] *= scale;
  }

  slopeAlong(vector: Float64Array): number {
    const { gradient } = this;
    const planar = gradient[0] * vector[0] + gradient[1] * vector[1];
    return this.dimension === 2 ? planar : planar + gradient[2] * vector[2];
  }

  private moveTo(t: number): void {
    const { point, start, direction } = this;
    for (let axis = 0; axis < point.length; axis++) point[axis] = start[axis] + t * direction[axis];
  }
}

export function dot3(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross3(a: Float64Array, b: Float64Array, out: Float64Array): void {
  out[0] = a[1] * b[2] - a[2] * b[1];
  out[1] = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
}

export function vectors(count: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(3));
}
