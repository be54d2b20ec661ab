import type { SparseMatrix } from '@slabwise/core';
import type { KernelHeap, NodeList } from './kernel-heap.js';
import { storeScalarHeaders, type StoredMatrix } from './row-store.js';

/** As kernels/submatrix.ts takes them. */
const FORMS_AT_ONCE = 6;

/** The LU factors of a matrix's rows and columns at a few nodes. */
export interface Patch {
  readonly list: NodeList;
  readonly factors: number;
  readonly exchanges: number;
}

/** The pattern of the rows and columns at some nodes, and the offset of each of its blocks. */
function subpattern(
  matrix: StoredMatrix,
  nodes: Int32Array,
): { starts: Int32Array; columns: Int32Array; blocks: Int32Array } {
  const area = matrix.blockSize ** 2;
  const nodeToLocal = new Int32Array(matrix.nodeCount).fill(-1);
  let bound = 0;
  for (let local = 0; local < nodes.length; local++) {
    nodeToLocal[nodes[local]] = local;
    bound += matrix.starts[nodes[local] + 1] - matrix.starts[nodes[local]];
  }
  const { starts: fullStarts, columns: fullColumns } = matrix;
  const starts = new Int32Array(nodes.length + 1);
  const columns = new Int32Array(bound);
  const blocks = new Int32Array(bound);
  let count = 0;
  for (let local = 0; local < nodes.length; local++) {
    const node = nodes[local];
    let block = matrix.nodeToBlocks[node];
    for (let k = fullStarts[node], end = fullStarts[node + 1]; k < end; k++, block += area) {
      const column = nodeToLocal[fullColumns[k]];
      if (column < 0) continue;
      blocks[count] = block;
      columns[count++] = column;
    }
    starts[local + 1] = count;
  }
  return { starts, columns: columns.subarray(0, count), blocks: blocks.subarray(0, count) };
}

export function submatrix(heap: KernelHeap, matrix: StoredMatrix, nodes: Int32Array): SparseMatrix {
  const { blockSize } = matrix;
  const area = blockSize * blockSize;
  const { starts, columns, blocks } = subpattern(matrix, nodes);
  const length = blocks.length * area;
  const list = heap.storeList(blocks);
  // The room is only borrowed, as the values are copied out at once.
  heap.reserve(length);
  const packed = heap.allocate(0);
  heap.kernels.gatherBlocks(area, list.offset, list.count, packed);
  const values = heap.values.slice(packed, packed + length);
  return { blockSize, nodeCount: nodes.length, starts, columns, values };
}

export function contract(
  heap: KernelHeap,
  matrix: StoredMatrix,
  nodes: Int32Array,
  forms: readonly number[][],
): StoredMatrix[] {
  const { starts, columns, blocks } = subpattern(matrix, nodes);
  const { offset, count } = heap.storeList(blocks);
  const weights = heap.storeNumbers(interleave(forms));
  const out = heap.allocate(forms.length * count);
  heap.kernels.contractBlocks(matrix.blockSize ** 2, offset, count, weights, forms.length, out);
  heap.integers.set(columns, offset);
  return forms.map((_, form) => {
    const nodeToBlocks = starts.subarray(0, -1).map((start) => out + form * count + start);
    const rows = storeScalarHeaders(heap, starts, offset, out + form * count);
    const nodeCount = nodes.length;
    return { blockSize: 1, nodeCount, starts, columns, rows, nodeToBlocks, relaxable: false };
  });
}

/** By groups of forms, then by entry, then by form. */
function interleave(forms: readonly number[][]): number[] {
  const weights = [];
  for (let first = 0; first < forms.length; first += FORMS_AT_ONCE) {
    for (let entry = 0; entry < forms[first].length; entry++) {
      for (let k = 0; k < FORMS_AT_ONCE; k++) weights.push(forms[first + k]?.[entry] ?? 0);
    }
  }
  return weights;
}

export function factorPatch(
  heap: KernelHeap,
  matrix: StoredMatrix,
  nodes: Int32Array,
): Patch | undefined {
  const { blockSize, rows } = matrix;
  const size = nodes.length * blockSize;
  const list = heap.storeList(nodes);
  const exchanges = heap.allocateIntegers(size);
  const factors = heap.allocate(size * size);
  heap.kernels.gatherDense(blockSize, rows, list.offset, list.count, factors);
  return heap.kernels.factorDense(factors, exchanges, size)
    ? { list, factors, exchanges }
    : undefined;
}
