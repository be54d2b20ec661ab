import type { SparseMatrix } from '@slabwise/core';
import { GOLDEN_RATIO } from '../vectors.js';

const SAMPLED_ROWS = 64;
/** The share of the rows that may exceed the result. */
const OUTLIERS = 0.25;

/**
 * The size of a row's skew part over its diagonal, for rows on the high side. It grows with the
 * lesser of the cell's Péclet and Courant numbers. Row n's blocks start at values[rowStart(n)].
 */
export function convectionStrength(
  { blockSize, nodeCount, starts, columns }: Omit<SparseMatrix, 'values'>,
  values: Float64Array,
  rowStart: (node: number) => number,
): number {
  const area = blockSize * blockSize;
  // The sum of a block is its action on functions that are constant in time.
  const blockSum = (row: number, column: number): number => {
    const first = rowStart(row) + (columns.indexOf(column, starts[row]) - starts[row]) * area;
    let sum = 0;
    for (let k = first; k < first + area; k++) sum += values[k];
    return sum;
  };
  const strengths = new Float64Array(SAMPLED_ROWS).map((_, sample) => {
    const node = Math.floor(((sample * GOLDEN_RATIO) % 1) * nodeCount);
    let skew = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      skew += Math.abs(blockSum(node, columns[k]) - blockSum(columns[k], node)) / 2;
    }
    return skew / Math.abs(blockSum(node, node));
  });
  return strengths.toSorted()[Math.floor((1 - OUTLIERS) * SAMPLED_ROWS)];
}
