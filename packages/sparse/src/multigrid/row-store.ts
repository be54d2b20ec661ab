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

export function storeHeaders(
  heap: KernelHeap,
  starts: Int32Array,
  columns: number,
  nodeToBlocks: Int32Array,
): number {
  const rows = heap.allocateIntegers(3 * nodeToBlocks.length);
  const { integers } = heap;
  for (let node = 0; node < nodeToBlocks.length; node++) {
    integers[rows + 3 * node] = starts[node + 1] - starts[node];
    integers[rows + 3 * node + 1] = columns + starts[node];
    integers[rows + 3 * node + 2] = nodeToBlocks[node];
  }
  return rows;
}

const TABLE_SIZE = 1024;
/** Spreads the bits of a row's fingerprint over the table. */
const SPREAD = 0x9e3779b1;

/**
 * Takes the rows of a matrix in turn. Rows with the same values share them, so that with constant
 * coefficients on a uniform grid a sweep runs from the cache.
 */
export class RowStore {
  private readonly nodeToBlocks: Int32Array;
  /** The last row with each fingerprint: its blocks' offset, its length and its diagonal's place. */
  private readonly recent = new Int32Array(3 * TABLE_SIZE);
  private readonly fingerprint = new Float64Array(1);
  private readonly bits = new Int32Array(this.fingerprint.buffer);
  private readonly factors: number;
  private readonly exchanges: number;
  private count = 0;
  private relaxable = true;

  constructor(
    private readonly heap: KernelHeap,
    nodeCount: number,
    private readonly blockSize: number,
  ) {
    this.nodeToBlocks = new Int32Array(nodeCount);
    this.factors = heap.allocate(blockSize * blockSize);
    this.exchanges = heap.allocateIntegers(blockSize);
  }

  /** Adds a row of `blocks` blocks that starts at source[from]. `source` may be the heap's values. */
  add(source: Float64Array, from: number, blocks: number, diagonal: number): void {
    const { heap, recent, bits } = this;
    const area = this.blockSize * this.blockSize;
    const length = blocks * area;
    this.fingerprint[0] = source[from] + 3 * source[from + diagonal * area];
    const hash = Math.imul(bits[0] ^ bits[1] ^ (diagonal << 8) ^ blocks, SPREAD);
    const entry = 3 * ((hash >>> 16) % TABLE_SIZE);
    const repeats =
      recent[entry + 1] === blocks &&
      recent[entry + 2] === diagonal &&
      areEqual(source, from, heap.values, recent[entry], length);
    if (!repeats) {
      const inHeap = source === heap.values;
      const offset = heap.allocate(length + area);
      if (inHeap) heap.values.copyWithin(offset, from, from + length);
      else heap.values.set(source.subarray(from, from + length), offset);
      this.invert(offset + diagonal * area, offset + length);
      recent[entry] = offset;
      recent[entry + 1] = blocks;
      recent[entry + 2] = diagonal;
    }
    this.nodeToBlocks[this.count++] = recent[entry];
  }

  finish(starts: Int32Array, columns: Int32Array): StoredMatrix {
    const { blockSize, nodeToBlocks, relaxable, count: nodeCount } = this;
    const rows = storeHeaders(this.heap, starts, this.heap.storeList(columns).offset, nodeToBlocks);
    return { blockSize, nodeCount, starts, columns, rows, nodeToBlocks, relaxable };
  }

  private invert(block: number, inverse: number): void {
    const { blockSize, factors, exchanges } = this;
    const { values } = this.heap;
    for (let k = 0; k < blockSize * blockSize; k++) values[factors + k] = values[block + k];
    if (!this.heap.invert(factors, blockSize, exchanges, inverse)) this.relaxable = false;
  }
}

function areEqual(a: Float64Array, i: number, b: Float64Array, j: number, length: number): boolean {
  for (let k = 0; k < length; k++) if (a[i + k] !== b[j + k]) return false;
  return true;
}
