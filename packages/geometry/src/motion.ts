import type { Point, Surface } from '@slabwise/core';
import type { Wall } from './deferred.js';
import type { State } from './parameters.js';
import { dot, Plane } from './plane.js';

/** Carries points back to where they came from, and vectors forward. Results are overwritten. */
export class Motion {
  readonly dimension: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly slope: Float64Array;
  private readonly source: Float64Array;

  constructor(
    readonly matrix: State,
    private readonly offset: State,
  ) {
    this.dimension = offset.values.length;
    this.lower = new Float64Array(this.dimension);
    this.upper = new Float64Array(this.dimension);
    this.slope = new Float64Array(this.dimension);
    this.source = new Float64Array(this.dimension);
  }

  pullBack(point: Point): Point {
    const { dimension, source } = this;
    const matrix = this.matrix.values;
    for (let i = 0; i < dimension; i++) {
      source[i] = this.offset.values[i];
      for (let k = 0; k < dimension; k++) source[i] += matrix[i * dimension + k] * point[k];
    }
    return source;
  }

  /** Sets `lower` and `upper` to the least box that holds where this one came from. */
  pullBackBox(lower: Point, upper: Point): void {
    const { dimension } = this;
    for (let i = 0; i < dimension; i++) {
      this.lower[i] = this.upper[i] = this.offset.values[i];
      for (let k = 0; k < dimension; k++) {
        const entry = this.matrix.values[i * dimension + k];
        this.lower[i] += entry * (entry > 0 ? lower[k] : upper[k]);
        this.upper[i] += entry * (entry > 0 ? upper[k] : lower[k]);
      }
    }
  }

  pullBackWall({ normal, offset }: Wall): Wall {
    const { dimension } = this;
    const source = new Float64Array(dimension);
    for (let i = 0; i < dimension; i++) {
      for (let k = 0; k < dimension; k++)
        source[i] += this.matrix.values[i * dimension + k] * normal[k];
    }
    return { normal: source, offset: offset + dot(source, this.offset.values) };
  }

  turn(vector: Point, out: Float64Array): void {
    const { dimension } = this;
    const matrix = this.matrix.values;
    for (let k = 0; k < dimension; k++) {
      out[k] = 0;
      for (let i = 0; i < dimension; i++) out[k] += matrix[i * dimension + k] * vector[i];
    }
  }

  /** The surface's own rate, plus what the motion adds. */
  rate(surface: Surface, point: Point): number {
    const { dimension, slope } = this;
    const source = this.pullBack(point);
    surface.gradient(source, slope);
    let rate = surface.rate(source);
    for (let i = 0; i < dimension; i++) {
      let drift = this.offset.rates[i];
      for (let k = 0; k < dimension; k++) drift += this.matrix.rates[i * dimension + k] * point[k];
      rate += slope[i] * drift;
    }
    return rate;
  }

  sphere(source: NonNullable<Surface['sphere']>): Surface['sphere'] {
    const { dimension, matrix, offset } = this;
    const [center, velocity] = [new Float64Array(dimension), new Float64Array(dimension)];
    this.turn(
      offset.values.map((shift, i) => source.center[i] - shift),
      center,
    );
    const drift = (i: number): number => dot(center, matrix.rates.subarray(i * dimension));
    this.turn(
      offset.rates.map((rate, i) => source.velocity[i] - rate - drift(i)),
      velocity,
    );
    return { center, radius: source.radius, velocity, growth: source.growth };
  }

  plane(surface: Surface): Plane {
    const { normal, offset } = surface.plane!;
    const turned = new Float64Array(this.dimension);
    this.turn(normal, turned);
    const shifted = offset - dot(this.offset.values, normal);
    return new Plane(turned, shifted, (point) => this.rate(surface, point));
  }
}
