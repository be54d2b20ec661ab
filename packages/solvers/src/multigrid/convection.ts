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
  return sampleNodes(nodeCount, 0.75, (node) => {
    let skew = 0;
    let diagonal = 0;
    for (let k = starts[node], at = rowStart(node); k < starts[node + 1]; k++, at += area) {
      const other = columns[k];
      const mirror = rowStart(other) + (findBlock(matrix, other, node) - starts[other]) * area;
      const sum = blockSum(values, at, area);
      skew += Math.abs(sum - blockSum(values, mirror, area)) / 2;
      if (other === node) diagonal = Math.abs(sum);
    }
    return skew / diagonal;
  });
}

/** A block's action on functions that are constant in time. */
function blockSum(values: Float64Array, first: number, area: number): number {
  let sum = 0;
  for (let k = first; k < first + area; k++) sum += values[k];
  return sum;
}
