import type { SparseMatrix } from '@slabwise/core';
import { findBlock } from '../find-block.js';
import { sampleNodes } from '../sample.js';

/**
 * The size of a row's skew part over its diagonal, at the upper quartile. It grows with the
 * lesser of the cell's Péclet and Courant numbers. Row n's blocks start at values[rowStart(n)].
 */
export function convectionStrength(
  matrix: Omit<SparseMatrix, 'values'>,
  values: Float64Array,
  rowStart: (node: number) => number,
): number {
  const { blockSize, nodeCount, starts, columns } = matrix;
  const area = blockSize * blockSize;
  // The sum of a block is its action on functions that are constant in time.
  const blockSum = (row: number, column: number): number => {
    const first = rowStart(row) + (findBlock(matrix, row, column) - starts[row]) * area;
    let sum = 0;
    for (let k = first; k < first + area; k++) sum += values[k];
    return sum;
  };
  return sampleNodes(nodeCount, 0.75, (node) => {
    let skew = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      skew += Math.abs(blockSum(node, columns[k]) - blockSum(columns[k], node)) / 2;
    }
    return skew / Math.abs(blockSum(node, node));
  });
}
