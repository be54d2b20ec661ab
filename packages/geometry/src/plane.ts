import type { Point, Region, Solid, Surface } from '@slabwise/core';

export function dot(a: Point, b: Point): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** The surface `normal . x = offset`, and the half-space below it. The normal has length 1. */
export class Plane implements Surface, Solid {
  readonly plane: { readonly normal: Point; readonly offset: number };
  private readonly below: Region = { kind: 'below', surface: this };

  constructor(
    normal: Float64Array,
    offset: number,
    readonly rate: (point: Point) => number,
  ) {
    this.plane = { normal, offset };
  }

  value(point: Point): number {
    return dot(this.plane.normal, point) - this.plane.offset;
  }

  gradient(_point: Point, out: Float64Array): void {
    out.set(this.plane.normal);
  }

  bounds(lower: Point, upper: Point, out: Float64Array): void {
    const { normal } = this.plane;
    out[0] = this.extreme(lower, upper);
    out[1] = this.extreme(upper, lower);
    for (let k = 0; k < normal.length; k++) out[2 * k + 2] = out[2 * k + 3] = normal[k];
  }

  localise(lower: Point, upper: Point): Region {
    if (this.extreme(lower, upper) > 0) return false;
    return this.extreme(upper, lower) < 0 || this.below;
  }

  /** The value at the corner that takes `rising` along the axes where the function rises. */
  private extreme(rising: Point, falling: Point): number {
    const { normal, offset } = this.plane;
    let total = 0;
    for (let k = 0; k < normal.length; k++) {
      total += normal[k] * (normal[k] > 0 ? rising[k] : falling[k]);
    }
    return total - offset;
  }
}

const atRest = (): number => 0;

export function fixedPlane(normal: Float64Array, offset: number): Plane {
  return new Plane(normal, offset, atRest);
}

/** The plane at a level of one coordinate. */
export function axisPlane(dimension: number, axis: number, level: number): Plane {
  return fixedPlane(new Float64Array(dimension).fill(1, axis, axis + 1), level);
}

/** The zero set of `slope . x - level`, given the rates of both. The slope must not be 0. */
export function movingPlane(
  slope: Point,
  level: number,
  slopeRate: Point,
  levelRate: number,
): Plane {
  const length = Math.hypot(...Array.from(slope));
  const normal = Float64Array.from(slope, (component) => component / length);
  const offset = level / length;
  const lengthRate = dot(normal, slopeRate);
  const normalRate = normal.map((component, k) => (slopeRate[k] - component * lengthRate) / length);
  const offsetRate = (levelRate - offset * lengthRate) / length;
  return new Plane(normal, offset, (point) => dot(normalRate, point) - offsetRate);
}

/** The plane through a point, across an outward direction of any length but 0. */
export function planeThrough(
  point: Point,
  outward: Point,
  pointRate: Point,
  outwardRate: Point,
): Plane {
  const levelRate = dot(outwardRate, point) + dot(outward, pointRate);
  return movingPlane(outward, dot(outward, point), outwardRate, levelRate);
}
