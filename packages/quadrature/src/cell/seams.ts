import { boundingBox, type Facet, type Polytope } from '../polytopes/polytope.js';
import { heightAt, heightOf, overlap, shadowOf } from '../polytopes/prisms.js';
import { eliminate, type Accuracy } from '../sweep/accuracy.js';
import { RestrictedField, SurfaceField } from '../sweep/fields.js';
import { sweep } from '../sweep/sweep.js';
import type { Work } from '../sweep/work.js';
import type { Leaf } from './leaves.js';
import { pointOf, type Room } from './rooms.js';

/** What lies on one side of a facet. There is no room beyond a cell's face. */
export interface Side {
  readonly leaf: Leaf;
  readonly polytope: Polytope;
  readonly facet: Facet;
  readonly room?: Room;
}

/** A stretch of a plane along which nothing changes on either side. */
export interface Seam {
  readonly points: readonly number[];
  readonly weights: readonly number[];
  /** The signs of each side's surfaces, just off the plane. */
  readonly innerSigns: readonly number[];
  readonly outerSigns: readonly number[];
}

/** The rooms' facets, by label. */
export function sidesOf(rooms: readonly Room[]): Map<number, (Side & { room: Room })[]> {
  const labelToSides = new Map<number, (Side & { room: Room })[]>();
  for (const room of rooms) {
    const { polytope } = room.piece;
    for (const facet of polytope.facets) {
      if (!labelToSides.has(facet.label)) labelToSides.set(facet.label, []);
      labelToSides.get(facet.label)!.push({ leaf: room.leaf, polytope, facet, room });
    }
  }
  return labelToSides;
}

/** The pairs of sides whose bounding boxes touch. */
export function facingPairs<Inner extends Side, Outer extends Side>(
  inners: readonly Inner[],
  outers: readonly Outer[],
  work: Work,
): [Inner, Outer][] {
  const boxes = outers.map(({ polytope }) => boundingBox(polytope));
  const slack = 4 * work.tolerance;
  return inners.flatMap((inner) => {
    const { lower, upper } = boundingBox(inner.polytope);
    const touches = (_: Outer, index: number): boolean =>
      lower.every(
        (low, axis) =>
          low <= boxes[index].upper[axis] + slack &&
          boxes[index].lower[axis] <= upper[axis] + slack,
      );
    return outers.filter(touches).map((outer): [Inner, Outer] => [inner, outer]);
  });
}

/** Sweeps what two facets in one plane have in common. */
export function seamsBetween(inner: Side, outer: Side, accuracy: Accuracy, work: Work): Seam[] {
  const { dimension } = inner.polytope;
  const normal = Array.from(inner.facet.normal);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const [own, other] = [inner, outer].map(({ polytope, facet }) => shadowOf(polytope, facet, axis));
  const common = overlap(own, other, work.roundOff);
  if (!common) return [];

  const height = heightOf(inner.facet, axis);
  const surfaces = [...new Set([...inner.leaf.surfaces, ...outer.leaf.surfaces])];
  const traces = surfaces.map((surface) => {
    const field = new SurfaceField(surface, dimension, work.tolerance);
    const layer = { field, dimension, axis, floor: -Infinity, ceiling: Infinity, slope: 0 };
    return new RestrictedField(layer, height);
  });
  return sweep(common, traces, eliminate(accuracy, axis, [height]), work).map((fragment) => {
    const points: number[] = [];
    for (let start = 0; start < fragment.points.length; start += dimension - 1) {
      for (let to = 0, from = start; to < dimension; to++) {
        points.push(
          to === axis ? heightAt(height, fragment.points, start) : fragment.points[from++],
        );
      }
    }
    const weights = fragment.weights.map((weight) => weight / sizes[axis]);
    // A surface that lies in the plane has a sign only off it.
    const signsOf = ({ leaf }: Side, offset: number): number[] =>
      leaf.surfaces.map(
        (surface) =>
          fragment.signs[surfaces.indexOf(surface)] ||
          Math.sign(
            surface.value(pointOf({ points, weights }).map((x, k) => x + offset * normal[k])),
          ),
      );
    const [innerSigns, outerSigns] = [signsOf(inner, -work.finest), signsOf(outer, work.finest)];
    return { points, weights, innerSigns, outerSigns };
  });
}
