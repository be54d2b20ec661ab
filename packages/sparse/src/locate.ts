import type { SparseMatrix } from '@slabwise/core';

/** Kept between calls, which come once per cell. */
let ascending: Int32Array | undefined;

/**
 * Sets out[i * count + j] to the index of block (nodes[i], nodes[j]), for the first `count` nodes.
 * They may come in any order. A block that is not in the pattern is an error.
 */
export function locateBlocks(
  matrix: SparseMatrix,
  nodes: Int32Array,
  count: number,
  out: Int32Array,
): void {
  const { starts, columns } = matrix;
  const order = sortIndices(nodes, count);
  for (let i = 0; i < count; i++) {
    let block = starts[nodes[i]];
    const last = starts[nodes[i] + 1] - 1;
    for (let k = 0; k < count; k++) {
      const j = order[k];
      const column = nodes[j];
      while (block < last && columns[block] < column) block++;
      if (columns[block] !== column) {
        throw new RangeError(`block (${nodes[i]}, ${column}) is not in the matrix's pattern.`);
      }
      out[i * count + j] = block;
    }
  }
}

/** An insertion sort: its count² steps at worst are no more than the caller takes anyway. */
function sortIndices(nodes: Int32Array, count: number): Int32Array {
  if (!ascending || ascending.length < count) ascending = new Int32Array(2 * count);
  const order = ascending;
  for (let i = 0; i < count; i++) {
    let k = i;
    for (; k > 0 && nodes[order[k - 1]] > nodes[i]; k--) order[k] = order[k - 1];
    order[k] = i;
  }
  return order;
}
