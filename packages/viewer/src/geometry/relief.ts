import { firstEqualRows } from './equal-rows.js';
import { lengthAt, type Faces } from './faces.js';

/** Faces whose normals have a smaller cosine than this meet at a sharp edge. */
const CREASE_COSINE = 0.8;

/** What shows the shape of a surface. */
export interface Relief {
  /** For each corner, the unit mean normal of the faces there, but for those across a sharp edge. */
  readonly normals: Float32Array;
  /** The two corners at the ends of each sharp edge. */
  readonly creases: readonly number[];
}

/** Of facets whose corners lie at `places`. */
export function findRelief(
  places: Int32Array,
  { normals, areas, cornerCount }: Faces,
  facetToFace: readonly number[],
): Relief {
  const cornerToFirst = firstEqualRows(places, 3);
  const next = chain(cornerToFirst);
  const smooth = new Float32Array(places.length);
  const creases: number[] = [];

  for (let corner = 0; corner < cornerToFirst.length; corner++) {
    const own = facetToFace[Math.floor(corner / cornerCount)];
    const following = corner - (corner % cornerCount) + ((corner + 1) % cornerCount);
    for (let other = cornerToFirst[corner]; other >= 0; other = next[other]) {
      const face = facetToFace[Math.floor(other / cornerCount)];
      let dot = 0;
      for (let axis = 0; axis < 3; axis++)
        dot += normals[3 * own + axis] * normals[3 * face + axis];
      if (dot >= CREASE_COSINE * areas[own] * areas[face]) {
        for (let axis = 0; axis < 3; axis++) smooth[3 * corner + axis] += normals[3 * face + axis];
        continue;
      }
      // The face across an edge runs along it the other way.
      const preceding = other - (other % cornerCount) + ((other + cornerCount - 1) % cornerCount);
      if (own < face && cornerToFirst[preceding] === cornerToFirst[following])
        creases.push(corner, following);
    }
    const length = lengthAt(smooth, 3 * corner);
    for (let axis = 0; axis < 3; axis++) smooth[3 * corner + axis] /= length;
  }
  return { normals: smooth, creases };
}

/** Links the items that share a first one into a list that starts there, and ends with -1. */
function chain(itemToFirst: Int32Array): Int32Array {
  const next = new Int32Array(itemToFirst.length).fill(-1);
  itemToFirst.forEach((first, item) => {
    if (first === item) return;
    next[item] = next[first];
    next[first] = item;
  });
  return next;
}
