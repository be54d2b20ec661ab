import type { SparseMatrix } from '@slabwise/core';

/** The index of a block that is in the pattern. */
export function findBlock({ starts, columns }: SparseMatrix, row: number, column: number): number {
  let low = starts[row];
  for (let high = starts[row + 1] - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}
