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
  const { origin, spacing } = grid;
  const dimension = origin.length;
  const nodeCount = positions.length / dimension;
  const { corner, strides } = enclosingBox(grid, positions);
  if (strides[dimension] > MOST_VERTICES) return interpolate(coarserGrid(grid), positions);
  /** One more than its number, so that the pages that no vertex needs stay untouched. */
  const keyToVertex = new Int32Array(strides[dimension]);
  const vertices: number[] = [];
  const starts = new Int32Array(nodeCount + 1);
  const columns = new Int32Array(nodeCount << dimension);
  const weights = new Float64Array(nodeCount << dimension);
  for (let node = 0; node < nodeCount; node++) {
    const first = starts[node];
    let count = 1;
    weights[first] = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const place = (positions[node * dimension + axis] - origin[axis]) / spacing[axis];
      const cell = Math.floor(place + ON_PLANE);
      // Rounded, so that nodes which lie alike get equal weights, and coarse rows repeat.
      const fraction = Math.round((place - cell) * 2 ** 30) / 2 ** 30;
      for (let k = first; k < first + count; k++) {
        columns[k] += (cell - corner[axis]) * strides[axis];
        if (fraction < ON_PLANE) continue;
        columns[k + count] = columns[k] + strides[axis];
        weights[k + count] = weights[k] * fraction;
        weights[k] *= 1 - fraction;
      }
      if (fraction >= ON_PLANE) count *= 2;
    }
    for (let k = first; k < first + count; k++) {
      const key = columns[k];
      if (keyToVertex[key] === 0) {
        for (let axis = 0; axis < dimension; axis++) {
          const index = corner[axis] + Math.floor((key % strides[axis + 1]) / strides[axis]);
          vertices.push(origin[axis] + index * spacing[axis]);
        }
        keyToVertex[key] = vertices.length / dimension;
      }
      columns[k] = keyToVertex[key] - 1;
    }
    starts[node + 1] = first + count;
  }
  const length = starts[nodeCount];
  return {
    prolongation: {
      starts,
      columns: columns.subarray(0, length),
      weights: weights.subarray(0, length),
    },
    vertices: Float64Array.from(vertices),
  };
}

/** The lowest vertex of a box around the nodes, and the strides that number its vertices. */
function enclosingBox(
  { origin, spacing }: Grid,
  positions: Float64Array,
): { corner: number[]; strides: number[] } {
  const strides = [1];
  const corner = origin.map((start, axis) => {
    let least = Infinity;
    let most = -Infinity;
    for (let k = axis; k < positions.length; k += origin.length) {
      if (positions[k] < least) least = positions[k];
      if (positions[k] > most) most = positions[k];
    }
    const cellOf = (x: number): number => Math.floor((x - start) / spacing[axis] + ON_PLANE);
    strides.push(strides[axis] * (cellOf(most) - cellOf(least) + 2));
    return cellOf(least);
  });
  return { corner, strides };
}

export function transposed({ starts, columns, weights }: Transfer, columnCount: number): Transfer {
  const result = {
    starts: new Int32Array(columnCount + 1),
    columns: new Int32Array(columns.length),
    weights: new Float64Array(columns.length),
  };
  for (let k = 0; k < columns.length; k++) result.starts[columns[k] + 1]++;
  for (let row = 0; row < columnCount; row++) result.starts[row + 1] += result.starts[row];
  const next = result.starts.slice();
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const at = next[columns[k]]++;
      result.columns[at] = row;
      result.weights[at] = weights[k];
    }
  }
  return result;
}
