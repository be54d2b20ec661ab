import type { SparseMatrix } from '@slabwise/core';
import type { KernelHeap, NodeList } from './kernel-heap.js';
import type { StoredMatrix } from './row-store.js';

/** The LU factors of a matrix's rows and columns at a few nodes. */
export interface Patch {
  readonly list: NodeList;
  readonly factors: number;
  readonly exchanges: number;
}

/** A copy of the rows and columns at some nodes, which ascend. */
export function submatrix(heap: KernelHeap, matrix: StoredMatrix, nodes: Int32Array): SparseMatrix {
  const { blockSize, nodeToBlocks } = matrix;
  const area = blockSize * blockSize;
  const nodeToLocal = new Int32Array(matrix.nodeCount).fill(-1);
  let bound = 0;
  nodes.forEach((node, local) => {
    nodeToLocal[node] = local;
    bound += matrix.starts[node + 1] - matrix.starts[node];
  });
  const starts = new Int32Array(nodes.length + 1);
  const columns = new Int32Array(bound);
  const values = new Float64Array(bound * area);
  const source = heap.values;
  let count = 0;
  for (let local = 0; local < nodes.length; local++) {
    const node = nodes[local];
    let from = nodeToBlocks[node];
    for (let k = matrix.starts[node]; k < matrix.starts[node + 1]; k++, from += area) {
      if (nodeToLocal[matrix.columns[k]] < 0) continue;
      for (let e = 0; e < area; e++) values[count * area + e] = source[from + e];
      columns[count++] = nodeToLocal[matrix.columns[k]];
    }
    starts[local + 1] = count;
  }
  return {
    blockSize,
    nodeCount: nodes.length,
    starts,
    columns: columns.subarray(0, count),
    values: values.subarray(0, count * area),
  };
}

/** The nodes ascend. Gives nothing if their submatrix is singular. */
export function factorPatch(
  heap: KernelHeap,
  matrix: StoredMatrix,
  nodes: Int32Array,
): Patch | undefined {
  const { blockSize, starts, columns, nodeToBlocks } = matrix;
  const size = nodes.length * blockSize;
  const list = heap.storeList(nodes);
  const exchanges = heap.allocateIntegers(size);
  const factors = heap.allocateZeros(size * size);
  const { values } = heap;
  for (let row = 0; row < nodes.length; row++) {
    const first = starts[nodes[row]];
    const last = starts[nodes[row] + 1] - 1;
    for (let column = 0, k = first; column < nodes.length; column++) {
      while (k < last && columns[k] < nodes[column]) k++;
      if (columns[k] !== nodes[column]) continue;
      let from = nodeToBlocks[nodes[row]] + (k - first) * blockSize * blockSize;
      let to = factors + (row * size + column) * blockSize;
      for (let i = 0; i < blockSize; i++, to += size) {
        for (let j = 0; j < blockSize; j++) values[to + j] = values[from++];
      }
    }
  }
  return heap.kernels.factorDense(factors, exchanges, size)
    ? { list, factors, exchanges }
    : undefined;
}
