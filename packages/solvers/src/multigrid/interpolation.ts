import type { Transfer } from '@slabwise/sparse';

export interface Grid {
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
}

export interface Interpolation {
  readonly prolongation: Transfer;
  /** Where each coarse function lies. */
  readonly vertices: Float64Array;
}

/** A node this near a grid plane, in cells, lies on it. */
const ON_PLANE = 1e-6;
/** Places in a cell are rounded to so many, so that nodes which lie alike get equal weights. */
const STEPS = 2 ** 30;
/** The most vertices in the box around the nodes, each of which takes an integer. */
const MOST_VERTICES = 2 ** 28;
/** An axis whose spacing is more than this multiple of the least waits for the others. */
const ANISOTROPY = 1.5;

/** Doubles the spacing along the finest axes, in which alone sweeps smooth the error. */
export function coarserGrid({ origin, spacing }: Grid): Grid {
  const limit = ANISOTROPY * Math.min(...spacing);
  return { origin, spacing: spacing.map((width) => (width <= limit ? 2 * width : width)) };
}

/** Multilinear interpolation to the nodes from the vertices that they need. */
export function interpolate(grid: Grid, positions: Float64Array): Interpolation {
  const dimension = grid.origin.length;
  const nodeCount = positions.length / dimension;
  const { corner, strides } = enclosingBox(grid, positions);
  if (strides[dimension] > MOST_VERTICES) return interpolate(coarserGrid(grid), positions);
  const keys = new Int32Array(nodeCount);
  const fractions = new Int32Array(positions.length);
  for (let axis = 0; axis < dimension; axis++) {
    locate(
      positions,
      axis,
      grid.origin[axis],
      grid.spacing[axis],
      corner[axis],
      strides[axis],
      keys,
      fractions,
    );
  }
  const starts = countCorners(fractions, dimension);
  const length = starts[nodeCount];
  const prolongation = {
    starts,
    columns: new Int32Array(length),
    weights: new Float64Array(length),
  };
  weighCorners(prolongation, keys, fractions, new Int32Array(strides));
  const vertexToKey = numberKeys(prolongation.columns, strides[dimension]);
  const vertices = new Float64Array(vertexToKey.length * dimension);
  for (let axis = 0; axis < dimension; axis++) {
    const [start, width, stride, period] = [
      grid.origin[axis],
      grid.spacing[axis],
      strides[axis] | 0,
      strides[axis + 1] | 0,
    ];
    for (let vertex = 0; vertex < vertexToKey.length; vertex++) {
      const index = corner[axis] + (((vertexToKey[vertex] % period) / stride) | 0);
      vertices[vertex * dimension + axis] = start + index * width;
    }
  }
  return { prolongation, vertices };
}

/** Along one axis, adds each node's cell to its key, and notes how far into the cell it lies. */
function locate(
  positions: Float64Array,
  axis: number,
  start: number,
  width: number,
  lowestCell: number,
  stride: number,
  keys: Int32Array,
  fractions: Int32Array,
): void {
  const dimension = (positions.length / keys.length) | 0;
  for (let node = 0, at = axis; node < keys.length; node++, at += dimension) {
    const place = (positions[at] - start) / width;
    const cell = Math.floor(place + ON_PLANE);
    keys[node] += (cell - lowestCell) * stride;
    if (place - cell >= ON_PLANE) fractions[at] = (place - cell) * STEPS + 0.5;
  }
}

/** A node takes two vertices along each axis on which it lies between planes. */
function countCorners(fractions: Int32Array, dimension: number): Int32Array {
  const starts = new Int32Array(fractions.length / dimension + 1);
  for (let node = 0, at = 0; at < fractions.length; node++) {
    let count = 1;
    for (let axis = 0; axis < dimension; axis++) if (fractions[at++] > 0) count *= 2;
    starts[node + 1] = starts[node] + count;
  }
  return starts;
}

/** Fills in the interpolation, with the vertices' keys for its columns. */
function weighCorners(
  { starts, columns, weights }: Transfer,
  keys: Int32Array,
  fractions: Int32Array,
  strides: Int32Array,
): void {
  const dimension = strides.length - 1;
  for (let node = 0, at = 0; node < keys.length; node++) {
    const first = starts[node];
    columns[first] = keys[node];
    weights[first] = 1;
    for (let axis = 0, count = 1; axis < dimension; axis++, at++) {
      if (fractions[at] === 0) continue;
      const fraction = fractions[at] / STEPS;
      for (let k = first; k < first + count; k++) {
        columns[k + count] = columns[k] + strides[axis];
        weights[k + count] = weights[k] * fraction;
        weights[k] *= 1 - fraction;
      }
      count *= 2;
    }
  }
}

/** Replaces keys by numbers, in the order in which they first appear. Returns each number's key. */
function numberKeys(keys: Int32Array, keyCount: number): Int32Array {
  /** One more than its number, so that the pages that no vertex needs stay untouched. */
  const keyToVertex = new Int32Array(keyCount);
  const vertexToKey = new Int32Array(Math.min(keys.length, keyCount));
  let count = 0;
  for (let k = 0; k < keys.length; k++) {
    const key = keys[k];
    if (keyToVertex[key] === 0) {
      vertexToKey[count++] = key;
      keyToVertex[key] = count;
    }
    keys[k] = keyToVertex[key] - 1;
  }
  return vertexToKey.subarray(0, count);
}

/** The lowest vertex of a box around the nodes, and the strides that number its vertices. */
function enclosingBox(
  { origin, spacing }: Grid,
  positions: Float64Array,
): { corner: number[]; strides: number[] } {
  const strides = [1];
  const corner = [];
  for (let axis = 0; axis < origin.length; axis++) {
    const [first, last] = [-1, 1].map((sign) => {
      const end = sign * farthest(positions, axis, origin.length, sign);
      return Math.floor((end - origin[axis]) / spacing[axis] + ON_PLANE);
    });
    corner.push(first);
    strides.push(strides[axis] * (last - first + 2));
  }
  return { corner, strides };
}

/** The largest coordinate along an axis, each times `sign`. */
function farthest(positions: Float64Array, axis: number, dimension: number, sign: number): number {
  let most = -Infinity;
  for (let k = axis; k < positions.length; k += dimension) {
    if (sign * positions[k] > most) most = sign * positions[k];
  }
  return most;
}
