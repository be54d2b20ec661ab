import type { SparseMatrix } from '@slabwise/core';

/** Sets out = A x. The two vectors must not overlap. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { blockSize, nodeCount, starts, columns, values } = matrix;
  for (let node = 0; node < nodeCount; node++) {
    const end = starts[node + 1];
    for (let i = 0; i < blockSize; i++) {
      let sum = 0;
      for (let block = starts[node]; block < end; block++) {
        const row = (block * blockSize + i) * blockSize;
        const column = columns[block] * blockSize;
        for (let j = 0; j < blockSize; j++) sum += values[row + j] * x[column + j];
      }
      out[node * blockSize + i] = sum;
    }
  }
}
