import {
  formatNumber,
  type Formula,
  type Point,
  type Region,
  type Shape,
  type Solid,
  type Surface,
} from '@slabwise/core';
import { refusal, scalar, slack, vector, type State } from './parameters.js';
import { createShape, EMPTY, type Nameable } from './shape.js';

export interface BallOptions extends Nameable {
  readonly center: readonly Formula[];
  readonly radius: Formula;
}

/** A disc or a solid sphere. With radius 0 it is empty. */
export function ball(options: BallOptions): Shape {
  const center = vector('ball', ['center'], options.center);
  const radius = scalar('ball', ['radius'], options.radius);
  checkRadius(radius.fixed);
  return createShape({
    kind: 'ball',
    name: options.name,
    moving: center.moving || radius.moving,
    dimension: options.center.length,
    build(time = 0): Solid {
      const size = radius.at(time);
      checkRadius(size, time);
      if (size.values[0] <= slack(size, 0, time)) return EMPTY;
      return new Sphere(center.at(time), size.values[0], size.rates[0]);
    },
  });
}

function checkRadius(radius: State, time?: number): void {
  if (!(radius.values[0] < -slack(radius, 0, time))) return;
  const cure = time === undefined ? 'Give 0 or more.' : 'To let it vanish, write max(0, ...).';
  const message = `the radius is negative (${formatNumber(radius.values[0])}). ${cure}`;
  throw refusal('ball', ['radius'], message, time);
}

/** (|x - c|^2 - r^2) / 2r: smooth everywhere, and close to the distance near the surface. */
class Sphere implements Surface, Solid {
  private readonly below: Region = { kind: 'below', surface: this };
  readonly sphere: Surface['sphere'];
  private readonly center: Float64Array;
  private readonly velocity: Float64Array;

  constructor(
    center: State,
    private readonly radius: number,
    private readonly growth: number,
  ) {
    this.center = center.values;
    this.velocity = center.rates;
    this.sphere = { center: center.values, radius, velocity: center.rates, growth };
  }

  value(point: Point): number {
    const { center } = this;
    let squared = 0;
    for (let k = 0; k < center.length; k++) squared += (point[k] - center[k]) ** 2;
    return this.atSquaredDistance(squared);
  }

  gradient(point: Point, out: Float64Array): void {
    const { center, radius } = this;
    for (let k = 0; k < center.length; k++) out[k] = (point[k] - center[k]) / radius;
  }

  rate(point: Point): number {
    const { center, velocity, radius, growth } = this;
    let approach = 0;
    for (let k = 0; k < center.length; k++) approach += (point[k] - center[k]) * velocity[k];
    return -growth - (approach + this.value(point) * growth) / radius;
  }

  bounds(lower: Point, upper: Point, out: Float64Array): void {
    const { center, radius } = this;
    out[0] = this.least(lower, upper);
    out[1] = this.most(lower, upper);
    for (let k = 0; k < center.length; k++) {
      out[2 * k + 2] = (lower[k] - center[k]) / radius;
      out[2 * k + 3] = (upper[k] - center[k]) / radius;
    }
  }

  localise(lower: Point, upper: Point): Region {
    if (this.least(lower, upper) > 0) return false;
    return this.most(lower, upper) < 0 || this.below;
  }

  private least(lower: Point, upper: Point): number {
    const { center } = this;
    let squared = 0;
    for (let k = 0; k < center.length; k++) {
      squared += Math.max(lower[k] - center[k], center[k] - upper[k], 0) ** 2;
    }
    return this.atSquaredDistance(squared);
  }

  private most(lower: Point, upper: Point): number {
    const { center } = this;
    let squared = 0;
    for (let k = 0; k < center.length; k++) {
      squared += Math.max(center[k] - lower[k], upper[k] - center[k]) ** 2;
    }
    return this.atSquaredDistance(squared);
  }

  private atSquaredDistance(squared: number): number {
    return (squared - this.radius * this.radius) / (2 * this.radius);
  }
}
