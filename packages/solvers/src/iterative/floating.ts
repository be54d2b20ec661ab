import type { SparseMatrix } from '@slabwise/core';
import { sharedRowsOf } from '@slabwise/sparse/internal';
import { findBlock } from '../find-block.js';

/** A line of the matrix whose sum is less than this share of its terms may be zero but for round-off. */
const CANCELLATION = 1e-11;

/**
 * A node of a connected part on which all rows, or all columns, sum to nothing, or -1. Such a matrix
 * is singular, though an iteration on compatible data would converge, to an arbitrary level.
 */
export function findUnanchoredNode(matrix: SparseMatrix): number {
  const { nodeCount, starts, columns } = matrix;
  if (!mayFloat(matrix)) return -1;
  const seen = new Uint8Array(nodeCount);
  const queue = new Int32Array(nodeCount);
  for (let source = 0; source < nodeCount; source++) {
    if (seen[source]) continue;
    seen[source] = 1;
    queue[0] = source;
    let count = 1;
    for (let head = 0; head < count; head++) {
      for (let k = starts[queue[head]], end = starts[queue[head] + 1]; k < end; k++) {
        if (seen[columns[k]]) continue;
        seen[columns[k]] = 1;
        queue[count++] = columns[k];
      }
    }
    const part = queue.subarray(0, count);
    if (
      part.every((node) => cancels(matrix, node, false)) ||
      part.every((node) => cancels(matrix, node, true))
    ) {
      return part[count >> 1];
    }
  }
  return -1;
}

/** The first node of a connected part has no earlier neighbour, and few other nodes are like that. */
function mayFloat(matrix: SparseMatrix): boolean {
  const { nodeCount, starts, columns } = matrix;
  for (let node = 0; node < nodeCount; node++) {
    if (columns[starts[node]] < node) continue;
    if (cancels(matrix, node, false) || cancels(matrix, node, true)) return true;
  }
  return false;
}

function cancels(matrix: SparseMatrix, node: number, transposed: boolean): boolean {
  const { blockSize, starts, columns } = matrix;
  const { firsts, values } = sharedRowsOf(matrix);
  const area = blockSize * blockSize;
  let sum = 0;
  let size = 0;
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    const row = transposed ? columns[k] : node;
    const block = (transposed ? findBlock(matrix, row, node) : k) - starts[row] + firsts[row];
    for (let at = block * area; at < (block + 1) * area; at++) {
      sum += values[at];
      size += Math.abs(values[at]);
    }
  }
  return Math.abs(sum) <= CANCELLATION * size && size < Infinity;
}
