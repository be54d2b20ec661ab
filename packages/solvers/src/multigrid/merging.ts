import type { Grid, Interpolation } from './interpolation.js';

/** Nodes merge if they round to the same of so many places per cell. */
const PLACES = 61;
/** Keeps vertices and midpoints away from where the rounding turns. */
const OFFSET = 0.25;

/** One coarse function for each set of coincident nodes: a discontinuous space's continuous part. */
export function mergeCoincident({ origin, spacing }: Grid, positions: Float64Array): Interpolation {
  const dimension = origin.length;
  const nodeCount = positions.length / dimension;
  const places = positions.map((x, k) =>
    Math.floor((PLACES * (x - origin[k % dimension])) / spacing[k % dimension] + OFFSET),
  );
  const radix = places.reduce((most, place) => Math.max(most, place), 0) + 1;
  const keyToVertex = new Map<number, number>();
  const vertices: number[] = [];
  const columns = new Int32Array(nodeCount).map((_, node) => {
    let key = 0;
    for (let axis = 0; axis < dimension; axis++)
      key = key * radix + places[node * dimension + axis];
    if (!keyToVertex.has(key)) {
      keyToVertex.set(key, keyToVertex.size);
      vertices.push(...positions.subarray(node * dimension, (node + 1) * dimension));
    }
    return keyToVertex.get(key)!;
  });
  const starts = new Int32Array(nodeCount + 1).map((_, node) => node);
  const weights = new Float64Array(nodeCount).fill(1);
  return { prolongation: { starts, columns, weights }, vertices: Float64Array.from(vertices) };
}
