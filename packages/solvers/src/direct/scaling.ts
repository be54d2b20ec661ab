import type { LinearSystem, SparseMatrix } from '@slabwise/core';
import { notFiniteError, singularError } from './errors.js';

/** Factors for each node's rows and columns, which bring the largest block of each to size 1. */
export interface Scaling {
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
}

/**
 * Equilibrates by nodes: the unknowns of a block are coefficients in time, and of one size.
 * Slivers and extrapolation scale a basis function, so a row and its column alike. A symmetric
 * scaling comes first to undo that, which scaling rows and then columns would not.
 */
export function equilibrate(system: LinearSystem): Scaling {
  const { nodeCount, starts, columns } = system.matrix;
  const sizes = blockSizes(system.matrix);
  const columnScales = symmetricScales(system.matrix, sizes);
  const rowScales = new Float64Array(nodeCount);
  const columnLargest = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const end = starts[node + 1];
    let largest = 0;
    for (let k = starts[node]; k < end; k++) {
      if (!(sizes[k] < Infinity)) throw notFiniteError(system, 'matrix', node);
      const size = sizes[k] * columnScales[columns[k]];
      if (size > largest) largest = size;
    }
    const scale = (rowScales[node] = 1 / largest);
    for (let k = starts[node]; k < end; k++) {
      const size = sizes[k] * scale;
      if (size > columnLargest[columns[k]]) columnLargest[columns[k]] = size;
    }
  }
  for (let node = 0; node < nodeCount; node++) {
    columnScales[node] = 1 / columnLargest[node];
    if (!(rowScales[node] < Infinity && columnScales[node] < Infinity)) {
      throw singularError(system, node);
    }
  }
  return { rowScales, columnScales };
}

/** The sum of magnitudes in each block. */
function blockSizes({ blockSize, nodeCount, starts, values }: SparseMatrix): Float64Array {
  const sizes = new Float64Array(starts[nodeCount]);
  const area = blockSize * blockSize;
  for (let block = 0, at = 0; block < sizes.length; block++) {
    const end = at + area;
    let sum = 0;
    for (; at + 3 < end; at += 4) {
      sum +=
        Math.abs(values[at]) +
        Math.abs(values[at + 1]) +
        (Math.abs(values[at + 2]) + Math.abs(values[at + 3]));
    }
    for (; at < end; at++) sum += Math.abs(values[at]);
    sizes[block] = sum;
  }
  return sizes;
}

/**
 * 1 / √diagonal. A node with a weak diagonal, such as a pressure, is scaled by its coupling to
 * the nodes with stronger ones instead.
 */
function symmetricScales(matrix: SparseMatrix, sizes: Float64Array): Float64Array {
  const { nodeCount, starts, columns } = matrix;
  const roots = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    let k = starts[node];
    while (columns[k] < node) k++;
    if (columns[k] === node) roots[node] = Math.sqrt(sizes[k]);
  }
  const scales = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    let largest = roots[node];
    for (let k = starts[node], end = starts[node + 1]; k < end; k++) {
      const root = roots[columns[k]];
      if (sizes[k] > largest * root && root > roots[node]) largest = sizes[k] / root;
    }
    scales[node] = largest > 0 ? 1 / largest : 1;
  }
  return scales;
}

/** Sets `out` to the vector with each node's entries multiplied by its scale. */
export function scaleNodes(vector: Float64Array, scales: Float64Array, out: Float64Array): void {
  const blockSize = vector.length / scales.length;
  for (let node = 0, at = 0; node < scales.length; node++) {
    for (let i = 0; i < blockSize; i++, at++) out[at] = scales[node] * vector[at];
  }
}
