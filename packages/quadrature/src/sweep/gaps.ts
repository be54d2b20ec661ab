import { innerPoint, type Box, type Polytope } from '../polytopes/polytope.js';
import { boundsOver, layerBounds, raise, type Field, type Layer } from './fields.js';
import { bracketedRoot } from './roots.js';

/** A height on a steep surface is less certain than a distance from it. */
const HEIGHT_NOISE = 4;
const TWIN_SAMPLES = 4;
const MOST_SECANT_STEPS = 20;

/**
 * How far the zero of one monotone layer lies above that of another, as a function of the base.
 * It vanishes under the edge where the two surfaces meet.
 */
export class GapField implements Field {
  private readonly image: Float64Array;

  constructor(
    private readonly first: Layer,
    private readonly second: Layer,
    private readonly tolerance: number,
  ) {
    this.image = new Float64Array(first.dimension);
  }

  value(point: Float64Array): number {
    return this.height(this.first, point) - this.height(this.second, point);
  }

  noise(): number {
    return HEIGHT_NOISE * this.tolerance;
  }

  bounds(lower: Float64Array, upper: Float64Array, out: Float64Array): void {
    const centre = lower.map((low, axis) => (low + upper[axis]) / 2);
    const [first, second] = [this.first, this.second].map((layer) => {
      const height = this.height(layer, centre);
      const reach = reachOf(
        graphSlopes(layer, { lower, upper }, layer.floor - this.tolerance, layer.ceiling),
        lower,
        upper,
      );
      return {
        height,
        slopes: graphSlopes(layer, { lower, upper }, height - reach, height + reach),
      };
    });
    const slopes = first.slopes.map((slope, index) => slope - second.slopes[index ^ 1]);
    const reach = reachOf(slopes, lower, upper);
    out[0] = first.height - second.height - reach;
    out[1] = first.height - second.height + reach;
    out.set(slopes, 2);
  }

  private height({ field, axis, floor, ceiling, slope }: Layer, point: Float64Array): number {
    raise(point, axis, floor, this.image);
    const floorValue = field.value(this.image);
    if (floorValue * slope >= 0) return floor - floorValue / slope;
    this.image[axis] = ceiling;
    const ceilingValue = field.value(this.image);
    if (ceilingValue * slope <= 0) return ceiling - ceilingValue / slope;
    return bracketedRoot(field, this.image, axis, floor, ceiling, floorValue, ceilingValue);
  }
}

/** Bounds the gradient of the zero's height, by the implicit function theorem. */
function graphSlopes(layer: Layer, base: Box, least: number, most: number): number[] {
  const bounds = layerBounds(layer, base, least, most);
  const [a, b] = [bounds[2 * layer.axis + 2], bounds[2 * layer.axis + 3]];
  const slopes: number[] = [];
  for (let axis = 0; axis < layer.dimension; axis++) {
    if (axis === layer.axis) continue;
    const [c, d] = [-bounds[2 * axis + 2], -bounds[2 * axis + 3]];
    if (!(a * b > 0)) slopes.push(-Infinity, Infinity);
    else slopes.push(Math.min(c / a, c / b, d / a, d / b), Math.max(c / a, c / b, d / a, d / b));
  }
  return slopes;
}

/** How far a function with these slopes can stray from its value at the centre of a box. */
function reachOf(slopes: readonly number[], lower: Float64Array, upper: Float64Array): number {
  let reach = 0;
  for (let axis = 0; axis < lower.length; axis++) {
    const steepest = Math.max(-slopes[2 * axis], slopes[2 * axis + 1]);
    if (upper[axis] > lower[axis]) reach += (steepest * (upper[axis] - lower[axis])) / 2;
  }
  return reach;
}

/** True if two fields that are monotone on a polytope have the same zeros there. */
export function areTwins(first: Field, second: Field, polytope: Polytope, box: Box): boolean {
  const bounds = boundsOver(first, box);
  const gradient = box.lower.map((_, axis) => (bounds[2 * axis + 2] + bounds[2 * axis + 3]) / 2);
  let agreed = 0;
  for (let seed = 0; seed < TWIN_SAMPLES; seed++) {
    const point = innerPoint(polytope.vertices, seed);
    if (!moveToZero(first, point, gradient)) continue;
    if (!(Math.abs(second.value(point)) <= second.noise(point))) return false;
    agreed++;
  }
  return agreed > 1;
}

/** The secant method along a rough gradient. The zero may lie a little outside the polytope. */
function moveToZero(field: Field, point: Float64Array, gradient: Float64Array): boolean {
  let slope = gradient.reduce((sum, entry) => sum + entry * entry, 0);
  let value = field.value(point);
  for (let count = 0; count < MOST_SECANT_STEPS && Number.isFinite(value / slope); count++) {
    if (Math.abs(value) <= field.noise(point) / 8) return true;
    const step = -value / slope;
    for (let axis = 0; axis < point.length; axis++) point[axis] += step * gradient[axis];
    const next = field.value(point);
    slope = (next - value) / step;
    value = next;
  }
  return false;
}
