import type { SparseMatrix } from '@slabwise/core';
import type { KernelHeap } from './kernel-heap.js';

/** A matrix whose values are in an arena. */
export interface StoredMatrix extends Omit<SparseMatrix, 'values'> {
  /** The offset of the rows' headers: each a length, and the offsets of its columns and blocks. */
  readonly rows: number;
  /** The offset of each row's blocks. */
  readonly nodeToBlocks: Int32Array;
  /** True if each row's blocks are followed by the inverse of its diagonal one, by columns. */
  readonly relaxable: boolean;
}

/** A scalar matrix, compressed by rows. */
export interface Transfer {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** The headers of rows whose values lie together from `values` on, with one number for each column. */
export function storeScalarHeaders(
  heap: KernelHeap,
  starts: Int32Array,
  columns: number,
  values: number,
): number {
  const count = starts.length - 1;
  const rows = heap.allocateIntegers(3 * count);
  const { integers } = heap;
  for (let node = 0, at = rows; node < count; node++, at += 3) {
    integers[at] = starts[node + 1] - starts[node];
    integers[at + 1] = columns + starts[node];
    integers[at + 2] = values + starts[node];
  }
  return rows;
}

const TABLE_SIZE = 1024;
/** Rows come in batches of about so many numbers, which stay in the cache. */
export const BATCH_NUMBERS = 4096;

/**
 * Takes the rows of a matrix in batches. Rows with the same values share them, so that with constant
 * coefficients on a uniform grid a sweep runs from the cache.
 */
export class RowStore {
  private readonly nodeToBlocks: number;
  private readonly table: number;
  private readonly exchanges: number;
  private readonly singular: number;

  /** `starts` is an offset, as are the other lists that the store is given. */
  constructor(
    private readonly heap: KernelHeap,
    private readonly nodeCount: number,
    private readonly blockSize: number,
    private readonly starts: number,
  ) {
    this.nodeToBlocks = heap.allocateIntegers(nodeCount);
    this.table = 2 * heap.allocateZeros((3 * TABLE_SIZE) / 2);
    this.exchanges = heap.allocateIntegers(blockSize);
    this.singular = 2 * heap.allocateZeros(1);
  }

  /** Adds the rows from `first` up to `end`, whose blocks lie at `batch` and are overwritten. */
  add(first: number, end: number, columns: number, batch: number): void {
    const { heap, blockSize, starts } = this;
    const blocks = heap.integers[starts + end] - heap.integers[starts + first];
    heap.reserve((blocks + end - first) * blockSize * blockSize);
    const top = heap.allocate(0);
    const newTop = heap.kernels.storeRows(
      blockSize,
      starts,
      columns,
      first,
      end,
      batch,
      this.table,
      TABLE_SIZE,
      this.exchanges,
      this.singular,
      this.nodeToBlocks,
      top,
    );
    heap.allocate(newTop - top);
  }

  finish(columns: number): Omit<StoredMatrix, 'starts' | 'columns'> {
    const { heap, blockSize, nodeCount, nodeToBlocks } = this;
    const rows = heap.allocateIntegers(3 * nodeCount);
    heap.kernels.writeHeaders(this.starts, columns, nodeToBlocks, nodeCount, rows);
    return {
      blockSize,
      nodeCount,
      rows,
      nodeToBlocks: heap.integers.slice(nodeToBlocks, nodeToBlocks + nodeCount),
      relaxable: heap.integers[this.singular] === 0,
    };
  }
}

export function storeMatrix(heap: KernelHeap, matrix: SparseMatrix): StoredMatrix {
  const { blockSize, nodeCount, starts, columns, values } = matrix;
  const area = blockSize * blockSize;
  const store = new RowStore(heap, nodeCount, blockSize, heap.storeList(starts).offset);
  const storedColumns = heap.storeList(columns).offset;
  const batch = heap.allocate(BATCH_NUMBERS + longestRow(starts) * area);
  for (let first = 0, end = 0; first < nodeCount; first = end) {
    while (end < nodeCount && (starts[end] - starts[first]) * area < BATCH_NUMBERS) end++;
    heap.values.set(values.subarray(starts[first] * area, starts[end] * area), batch);
    store.add(first, end, storedColumns, batch);
  }
  return { ...store.finish(storedColumns), starts, columns };
}

export function longestRow(starts: Int32Array): number {
  let longest = 0;
  for (let row = 1; row < starts.length; row++) {
    if (starts[row] - starts[row - 1] > longest) longest = starts[row] - starts[row - 1];
  }
  return longest;
}
