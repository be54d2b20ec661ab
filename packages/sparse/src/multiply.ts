import type { SparseMatrix } from '@slabwise/core';
import { inScratch } from './internal/scratch.js';

/** A large matrix is copied to the kernel in batches of rows, each with about this many entries. */
const BATCH_ENTRIES = 2 ** 20;

/** Sets out = A x. The two vectors must not overlap. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { nodeCount, blockSize, starts, columns, values } = matrix;
  const area = blockSize * blockSize;
  const fault =
    'a matrix refers to a block or a column that does not exist, or its starts descend.';
  if (!(starts[0] >= 0 && starts[nodeCount] >= starts[0] && starts[nodeCount] <= columns.length))
    throw new RangeError(fault);
  const rows = Math.ceil(nodeCount / Math.max(1, values.length / BATCH_ENTRIES));
  const batches = inScratch<Float64Array[]>(fault, (scratch) => {
    const vector = scratch.numberList(x);
    for (let first = 0; first < nodeCount; first += rows) {
      const end = Math.min(first + rows, nodeCount);
      const mark = scratch.allocate(0);
      scratch.kernels.multiplyRows(
        blockSize,
        scratch.integerList(starts.subarray(first, end + 1)),
        scratch.integerList(columns.subarray(starts[first], starts[end])),
        scratch.numberList(values.subarray(starts[first] * area, starts[end] * area)),
        vector,
      );
      scratch.freeFrom(mark);
    }
  });
  batches.forEach((batch, index) => out.set(batch, index * rows * blockSize));
}
