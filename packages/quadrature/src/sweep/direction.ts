import {
  boundingBox,
  sheared,
  type Box,
  type Polytope,
  type Shear,
} from '../polytopes/polytope.js';
import { lids } from '../polytopes/prisms.js';
import { addInterval, boundsOver, ShearedField, type Field } from './fields.js';

/** The way that the lines of a sweep run. */
export interface Direction {
  readonly axis: number;
  readonly shear?: Shear;
  /** Each field has at most one zero on each line, and it varies smoothly from line to line. */
  readonly monotone: boolean;
}

/** Keeps the nearest singularity of a height function far enough for Gauss rules to converge fast. */
export const LEAST_QUALITY = 0.9;
/** Counts against a line that meets even a flat surface at a grazing angle. */
export const GRAZING = 0.1;
const SLANTS = [0, 0.5, -0.5, 1, -1];
/** A bisection must promise to cut the spread of the gradients by this share to count as a help. */
const LEAST_GAIN = 0.05;

/** The spread of the gradient in a field's bounds, against which a slope is large or small. */
export function spreadOf(bounds: Float64Array, dimension: number): number {
  let width = 0;
  let size = 0;
  for (let at = 2; at < 2 * dimension + 2; at += 2) {
    width = Math.max(width, bounds[at + 1] - bounds[at]);
    size = Math.max(size, -bounds[at], bounds[at + 1]);
  }
  return width + GRAZING * size;
}

/** The least slope along a direction, over the spread. It is not positive unless all are monotone. */
function qualityOf(allBounds: readonly Float64Array[], axis: number, slant: number[] = []): number {
  let quality = Infinity;
  for (const bounds of allBounds) {
    const slope = Float64Array.of(bounds[2 * axis + 2], bounds[2 * axis + 3]);
    slant.forEach((lean, other) => addInterval(slope, 0, lean, bounds, 2 * other + 2));
    const spread = spreadOf(bounds, bounds.length / 2 - 1);
    quality = Math.min(quality, Math.max(slope[0], -slope[1]) / spread || 0);
  }
  return quality;
}

/** A direction in which all fields are monotone with a good margin, if there is one. */
export function monotoneDirection(
  polytope: Polytope,
  box: Box,
  fields: readonly Field[],
  allBounds: readonly Float64Array[],
): Direction | undefined {
  const axes = Array.from(box.lower, (_, axis) => axis);
  if (fields.length === 0) {
    const prisms = (axis: number): number =>
      lids(polytope, axis, -1).length * lids(polytope, axis, 1).length;
    return { axis: best(axes, (axis) => -prisms(axis)), monotone: true };
  }
  const axis = best(axes, (candidate) => qualityOf(allBounds, candidate));
  if (qualityOf(allBounds, axis) >= LEAST_QUALITY) return { axis, monotone: true };
  if (fields.length === 1) return undefined;

  const shear = best(
    shearsOf(box),
    (each) => qualityOf(allBounds, each.axis, [...each.slant]) / Math.hypot(1, ...each.slant),
  );
  if (qualityOf(allBounds, shear.axis, [...shear.slant]) < LEAST_QUALITY) return undefined;
  const frame = boundingBox(sheared(polytope, shear));
  const frameBounds = fields.map((field) => boundsOver(new ShearedField(field, shear), frame));
  // The frame's box is about twice as wide as the polytope, and its spread overstates as much.
  if (qualityOf(frameBounds, shear.axis) < LEAST_QUALITY / 2) return undefined;
  return { axis: shear.axis, shear, monotone: true };
}

function shearsOf({ lower, upper }: Box): Shear[] {
  return Array.from(lower).flatMap((low, axis) => {
    let slants: number[][] = [[]];
    for (let other = 0; other < lower.length; other++) {
      const leans = other === axis ? [0] : SLANTS;
      slants = slants.flatMap((slant) => leans.map((lean) => [...slant, lean]));
    }
    return slants.map((slant) => ({ axis, slant, pivot: (low + upper[axis]) / 2 }));
  });
}

/** The axis along which the fields change fastest, for lines that must be searched for their zeros. */
export function searchDirection({ lower, upper }: Box, fields: readonly Field[]): Direction {
  if (lower.length === 1) return { axis: 0, monotone: false };
  const changes = lower.map(() => 0);
  const point = lower.map((low, axis) => low + (upper[axis] - low) / Math.E);
  for (const field of fields) {
    const own = point.map((middle, axis) => {
      const [start, end] = [lower, upper].map((side) => field.value(point.with(axis, side[axis])));
      const value = field.value(point.with(axis, middle));
      return (Math.abs(start - value) + Math.abs(end - value)) / (upper[axis] - lower[axis]) || 0;
    });
    own.forEach((change, axis) => (changes[axis] += change / Math.max(...own) || 0));
  }
  return { axis: changes.indexOf(Math.max(...changes)), monotone: false };
}

/** The axis to which the spread of the gradients is most due, or failing that the longest. */
export function bisectionAxis(
  { lower, upper }: Box,
  fields: readonly Field[],
  allBounds: readonly Float64Array[],
): number {
  const gains = lower.map((low, axis) => {
    const middle = low + (upper[axis] - low) / Math.E;
    const slice = { lower: lower.with(axis, middle), upper: upper.with(axis, middle) };
    return fields.reduce((sum, field, index) => {
      const whole = totalWidth(allBounds[index]);
      const gain =
        (whole - totalWidth(boundsOver(field, slice))) /
        (whole + spreadOf(allBounds[index], lower.length));
      return sum + (gain || 0);
    }, 0);
  });
  const extents = upper.map((high, axis) => high - lower[axis]);
  const scores = Math.max(...gains) >= LEAST_GAIN ? gains : extents;
  return scores.indexOf(Math.max(...scores));
}

function totalWidth(bounds: Float64Array): number {
  let width = 0;
  for (let at = 2; at < bounds.length; at += 2) width += bounds[at + 1] - bounds[at];
  return width;
}

/** The first of the items with the highest score. */
export function best<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return items[Math.max(0, scores.indexOf(Math.max(...scores)))];
}
