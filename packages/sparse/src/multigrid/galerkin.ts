import type { KernelHeap } from './kernel-heap.js';
import { RowStore, storeHeaders, type StoredMatrix, type Transfer } from './row-store.js';

/** A transfer whose weights are in an arena. */
export interface StoredTransfer extends Omit<Transfer, 'weights'> {
  readonly rows: number;
}

export function storeTransfer(heap: KernelHeap, transfer: Transfer): StoredTransfer {
  const { starts, columns, weights } = transfer;
  const offset = heap.storeNumbers(weights);
  const nodeToWeights = starts.slice(0, -1);
  for (let node = 0; node < nodeToWeights.length; node++) nodeToWeights[node] += offset;
  return {
    starts,
    columns,
    rows: storeHeaders(heap, starts, heap.storeList(columns).offset, nodeToWeights),
  };
}

export function galerkinProduct(
  heap: KernelHeap,
  restriction: StoredTransfer,
  matrix: StoredMatrix,
  prolongation: StoredTransfer,
): StoredMatrix {
  const { blockSize, nodeCount } = matrix;
  const coarseCount = restriction.starts.length - 1;
  const area = blockSize * blockSize;
  const fineLength = Math.min(nodeCount, longestProductRow(restriction, matrix.starts));
  const coarseLength = Math.min(coarseCount, fineLength * longestRow(prolongation.starts));
  const slots = 2 * heap.allocateZeros(Math.ceil(Math.max(nodeCount, coarseCount) / 2));
  const fineColumns = heap.allocateIntegers(fineLength);
  const sums = heap.allocateZeros((fineLength + coarseLength) * area);
  const rowColumns = heap.allocateIntegers(coarseLength);
  const rowBlocks = heap.allocate(coarseLength * area);

  const store = new RowStore(heap, coarseCount, blockSize);
  const starts = new Int32Array(coarseCount + 1);
  let columns = new Int32Array(8 * coarseCount);
  for (let node = 0; node < coarseCount; node++) {
    const length = heap.kernels.galerkinRow(
      blockSize,
      restriction.rows,
      matrix.rows,
      prolongation.rows,
      node,
      slots,
      fineColumns,
      sums,
      rowColumns,
      rowBlocks,
    );
    const start = starts[node];
    starts[node + 1] = start + length;
    if (start + length > columns.length) {
      const larger = new Int32Array(2 * columns.length);
      larger.set(columns);
      columns = larger;
    }
    const { integers } = heap;
    let diagonal = 0;
    for (let k = 0; k < length; k++) {
      columns[start + k] = integers[rowColumns + k];
      if (columns[start + k] === node) diagonal = k;
    }
    store.add(heap.values, rowBlocks, length, diagonal);
  }
  return store.finish(starts, columns.subarray(0, starts[coarseCount]));
}

function longestRow(starts: Int32Array): number {
  let longest = 0;
  for (let row = 1; row < starts.length; row++) {
    longest = Math.max(longest, starts[row] - starts[row - 1]);
  }
  return longest;
}

/** A bound on the rows of `left` times a matrix whose rows begin at `rightStarts`. */
function longestProductRow({ starts, columns }: StoredTransfer, rightStarts: Int32Array): number {
  let longest = 0;
  for (let row = 0; row + 1 < starts.length; row++) {
    let length = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      length += rightStarts[columns[k] + 1] - rightStarts[columns[k]];
    }
    longest = Math.max(longest, length);
  }
  return longest;
}
