import { computationError, type Surface } from '@slabwise/core';
import { dot, type Box, type Shear } from '../polytopes/polytope.js';
import { heightAt, type Height } from '../polytopes/prisms.js';

export interface Kin {
  readonly family: object;
  readonly rank: number;
}

/** A function at whose zeros a sweep must break its lines. */
export interface Field {
  /** Of two fields in one family, the one of higher rank is nowhere less, so their zeros never cross. */
  readonly kin?: Kin;
  value(point: Float64Array): number;
  /** The value that a shift of the surface by the tolerance would give. */
  noise(point: Float64Array): number;
  /** Laid out like `Surface.bounds`. */
  bounds(lower: Float64Array, upper: Float64Array, out: Float64Array): void;
}

/** -1 or 1, or 0 within the tolerance of a zero. */
export function signAt(field: Field, point: Float64Array, value = field.value(point)): number {
  if (Number.isNaN(value)) throw undefinedSurface();
  if (value === 0) return 0;
  const noise = field.noise(point);
  return Math.abs(value) <= noise && noise < Infinity ? 0 : Math.sign(value);
}

export function undefinedSurface(): Error {
  return computationError(
    "the domain's level set or its derivative is not a number. Define it on the whole mesh.",
    { code: 'not-finite', path: ['domain'] },
  );
}

export function boundsOver(field: Field, { lower, upper }: Box): Float64Array {
  const bounds = new Float64Array(2 * lower.length + 2);
  field.bounds(lower, upper, bounds);
  return bounds;
}

/** Adds `factor` times the interval at `source[from]` to the one at `target[to]`. */
export function addInterval(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
): void {
  if (factor === 0) return;
  target[to] += factor * source[factor > 0 ? from : from + 1];
  target[to + 1] += factor * source[factor > 0 ? from + 1 : from];
}

/** Copies a point of a base into one with a further coordinate. */
export function raise(base: Float64Array, axis: number, height: number, out: Float64Array): void {
  for (let other = 0; other < base.length; other++) {
    out[other < axis ? other : other + 1] = base[other];
  }
  out[axis] = height;
}

export class SurfaceField implements Field {
  private readonly gradient: Float64Array;

  constructor(
    private readonly surface: Surface,
    dimension: number,
    private readonly tolerance: number,
  ) {
    this.gradient = new Float64Array(dimension);
  }

  value(point: Float64Array): number {
    return this.surface.value(point);
  }

  noise(point: Float64Array): number {
    this.surface.gradient(point, this.gradient);
    return this.tolerance * Math.sqrt(dot(this.gradient, this.gradient));
  }

  bounds(lower: Float64Array, upper: Float64Array, out: Float64Array): void {
    this.surface.bounds(lower, upper, out);
  }
}

export class ShearedField implements Field {
  readonly kin?: Kin;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    private readonly field: Field,
    private readonly shear: Shear,
  ) {
    this.kin = field.kin;
    this.low = new Float64Array(shear.slant.length);
    this.high = new Float64Array(shear.slant.length);
  }

  value(point: Float64Array): number {
    return this.field.value(this.image(point));
  }

  noise(point: Float64Array): number {
    return this.field.noise(this.image(point));
  }

  bounds(lower: Float64Array, upper: Float64Array, out: Float64Array): void {
    const { axis, slant, pivot } = this.shear;
    slant.forEach((lean, other) => {
      this.low[other] = lower[other] + lean * ((lean > 0 ? lower : upper)[axis] - pivot);
      this.high[other] = upper[other] + lean * ((lean > 0 ? upper : lower)[axis] - pivot);
    });
    this.field.bounds(this.low, this.high, out);
    slant.forEach((lean, other) => addInterval(out, 2 * axis + 2, lean, out, 2 * other + 2));
  }

  private image(point: Float64Array): Float64Array {
    const { axis, slant, pivot } = this.shear;
    for (let other = 0; other < point.length; other++) {
      this.low[other] = point[other] + slant[other] * (point[axis] - pivot);
    }
    return this.low;
  }
}

/**
 * A field that is taken as it is between two levels of one coordinate, and goes on linearly beyond
 * them. What is derived from it then has tight bounds, even over a steep facet.
 */
export interface Layer {
  readonly field: Field;
  readonly dimension: number;
  readonly axis: number;
  readonly floor: number;
  readonly ceiling: number;
  readonly slope: number;
}

/** Bounds a layer over a box of the base and a range of heights. */
export function layerBounds(layer: Layer, base: Box, least: number, most: number): Float64Array {
  const { field, dimension, axis, floor, ceiling, slope } = layer;
  const box = { lower: new Float64Array(dimension), upper: new Float64Array(dimension) };
  raise(base.lower, axis, clamp(least, floor, ceiling), box.lower);
  raise(base.upper, axis, clamp(most, floor, ceiling), box.upper);
  const bounds = boundsOver(field, box);
  if (least >= floor && most <= ceiling) return bounds;
  addInterval(
    bounds,
    0,
    slope,
    Float64Array.of(least - box.lower[axis], most - box.upper[axis]),
    0,
  );
  const outside = most < floor || least > ceiling;
  bounds[2 * axis + 2] = outside ? slope : Math.min(slope, bounds[2 * axis + 2]);
  bounds[2 * axis + 3] = outside ? slope : Math.max(slope, bounds[2 * axis + 3]);
  return bounds;
}

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

/** A field on a facet, as a function of the base. */
export class RestrictedField implements Field {
  private readonly image: Float64Array;

  constructor(
    private readonly layer: Layer,
    private readonly height: Height,
    readonly kin?: Kin,
  ) {
    this.image = new Float64Array(layer.dimension);
  }

  value(point: Float64Array): number {
    const overshoot = this.place(point);
    return this.layer.field.value(this.image) + this.layer.slope * overshoot;
  }

  noise(point: Float64Array): number {
    this.place(point);
    return this.layer.field.noise(this.image);
  }

  bounds(lower: Float64Array, upper: Float64Array, out: Float64Array): void {
    const { axis } = this.layer;
    const { slopes, intercept } = this.height;
    let least = intercept;
    let most = intercept;
    for (let other = 0; other < slopes.length; other++) {
      least += slopes[other] * (slopes[other] > 0 ? lower : upper)[other];
      most += slopes[other] * (slopes[other] > 0 ? upper : lower)[other];
    }
    const bounds = layerBounds(this.layer, { lower, upper }, least, most);
    out[0] = bounds[0];
    out[1] = bounds[1];
    for (let other = 0; other < slopes.length; other++) {
      const from = 2 * (other < axis ? other : other + 1) + 2;
      out[2 * other + 2] = bounds[from];
      out[2 * other + 3] = bounds[from + 1];
      addInterval(out, 2 * other + 2, slopes[other], bounds, 2 * axis + 2);
    }
  }

  /** Returns how far the facet lies beyond the layer. */
  private place(point: Float64Array): number {
    const { axis, floor, ceiling } = this.layer;
    const height = heightAt(this.height, point, 0);
    raise(point, axis, clamp(height, floor, ceiling), this.image);
    return height - this.image[axis];
  }
}

export function areKin(first: Field, second: Field): boolean {
  return first.kin !== undefined && first.kin.family === second.kin?.family;
}
