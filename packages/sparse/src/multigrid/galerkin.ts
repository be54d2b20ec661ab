import type { KernelHeap } from './kernel-heap.js';
import {
  BATCH_NUMBERS,
  longestRow,
  RowStore,
  storeScalarHeaders,
  type StoredMatrix,
  type Transfer,
} from './row-store.js';

/** A transfer whose weights are in an arena. */
export interface StoredTransfer extends Omit<Transfer, 'weights'> {
  readonly rows: number;
}

export function storeTransfer(heap: KernelHeap, transfer: Transfer): StoredTransfer {
  const { starts, columns, weights } = transfer;
  const offset = heap.storeNumbers(weights);
  return {
    starts,
    columns,
    rows: storeScalarHeaders(heap, starts, heap.storeList(columns).offset, offset),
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
  const fineLength = Math.min(
    nodeCount,
    heap.kernels.longestProductRow(restriction.rows, coarseCount, matrix.rows),
  );
  const coarseLength = Math.min(coarseCount, fineLength * longestRow(prolongation.starts));
  const slots = 2 * heap.allocateZeros(Math.ceil(Math.max(nodeCount, coarseCount) / 2));
  const fineColumns = heap.allocateIntegers(fineLength);
  const sums = heap.allocateZeros((fineLength + coarseLength) * area);
  const enough = Math.ceil(BATCH_NUMBERS / area);
  const batchLength = enough + coarseLength;
  const batch = heap.allocate(batchLength * area);
  const starts = 2 * heap.allocateZeros(Math.ceil((coarseCount + 1) / 2));
  // Coarse rows are seldom longer than fine ones.
  let capacity = Math.ceil((matrix.columns.length / nodeCount) * coarseCount) + 2 * batchLength;
  let columns = heap.allocateIntegers(capacity);

  const store = new RowStore(heap, coarseCount, blockSize, starts);
  for (let first = 0, end = 0; first < coarseCount; first = end) {
    const used = heap.integers[starts + first];
    if (used + batchLength > capacity) {
      const larger = heap.allocateIntegers((capacity *= 2));
      heap.integers.copyWithin(larger, columns, columns + used);
      columns = larger;
    }
    end = heap.kernels.galerkinRows(
      blockSize,
      restriction.rows,
      matrix.rows,
      prolongation.rows,
      first,
      coarseCount,
      enough,
      slots,
      fineColumns,
      sums,
      starts,
      columns,
      batch,
    );
    store.add(first, end, columns, batch);
  }
  return {
    ...store.finish(columns),
    starts: heap.integers.slice(starts, starts + coarseCount + 1),
    columns: heap.integers.slice(columns, columns + heap.integers[starts + coarseCount]),
  };
}
