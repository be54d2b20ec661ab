import type { SparseMatrix } from '@slabwise/core';

/** Sets out = A x. The two vectors must not overlap. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  // In small blocks the loops cost more than the arithmetic, so those are written out.
  const multiplyRow =
    [multiplyRow1, multiplyRow2, multiplyRow3][matrix.blockSize - 1] ?? multiplyAnyRow;
  for (let node = 0; node < matrix.nodeCount; node++) multiplyRow(matrix, node, x, out);
}

function multiplyAnyRow(
  matrix: SparseMatrix,
  node: number,
  x: Float64Array,
  out: Float64Array,
): void {
  const { blockSize, starts, columns, values } = matrix;
  for (let i = 0; i < blockSize; i++) {
    let sum = 0;
    for (let block = starts[node], end = starts[node + 1]; block < end; block++) {
      const row = (block * blockSize + i) * blockSize;
      const column = columns[block] * blockSize;
      for (let j = 0; j < blockSize; j++) sum += values[row + j] * x[column + j];
    }
    out[node * blockSize + i] = sum;
  }
}

function multiplyRow1(
  matrix: SparseMatrix,
  node: number,
  x: Float64Array,
  out: Float64Array,
): void {
  const { starts, columns, values } = matrix;
  let sum = 0;
  for (let block = starts[node], end = starts[node + 1]; block < end; block++) {
    sum += values[block] * x[columns[block]];
  }
  out[node] = sum;
}

function multiplyRow2(
  matrix: SparseMatrix,
  node: number,
  x: Float64Array,
  out: Float64Array,
): void {
  const { starts, columns, values } = matrix;
  let sum0 = 0;
  let sum1 = 0;
  for (let block = starts[node], end = starts[node + 1]; block < end; block++) {
    const at = 4 * block;
    const x0 = x[2 * columns[block]];
    const x1 = x[2 * columns[block] + 1];
    sum0 += values[at] * x0 + values[at + 1] * x1;
    sum1 += values[at + 2] * x0 + values[at + 3] * x1;
  }
  out[2 * node] = sum0;
  out[2 * node + 1] = sum1;
}

function multiplyRow3(
  matrix: SparseMatrix,
  node: number,
  x: Float64Array,
  out: Float64Array,
): void {
  const { starts, columns, values } = matrix;
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  for (let block = starts[node], end = starts[node + 1]; block < end; block++) {
    const at = 9 * block;
    const column = 3 * columns[block];
    const x0 = x[column];
    const x1 = x[column + 1];
    const x2 = x[column + 2];
    sum0 += values[at] * x0 + values[at + 1] * x1 + values[at + 2] * x2;
    sum1 += values[at + 3] * x0 + values[at + 4] * x1 + values[at + 5] * x2;
    sum2 += values[at + 6] * x0 + values[at + 7] * x1 + values[at + 8] * x2;
  }
  out[3 * node] = sum0;
  out[3 * node + 1] = sum1;
  out[3 * node + 2] = sum2;
}
