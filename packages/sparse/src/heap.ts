import { computationError } from '@slabwise/core';
import { MOST_PAGES, PAGE_BYTES } from './kernels.js';

/** The numbers at the bottom of memory, where kernels/lu/panel.ts keeps its tables. */
const RESERVED = 64;
/** Blocks start on cache lines. */
const ALIGNMENT = 8;
/** Up to 32 MB, a memory grows in long strides. */
const SMALL_PAGES = 512;

/** A WebAssembly memory that grows on demand, and is freed all at once. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1 });
  /** Views of the whole memory. Read them again after anything that allocates. */
  values = new Float64Array(this.memory.buffer);
  integers = new Int32Array(this.memory.buffer);
  private top = RESERVED;

  /** The offset in `values` of `length` numbers, which are not cleared. */
  allocate(length: number): number {
    const offset = this.top;
    const aligned = Math.ceil(length / ALIGNMENT) * ALIGNMENT;
    this.reserve(aligned);
    this.top += aligned;
    return offset;
  }

  /** The offset in `integers` of `length` integers. */
  allocateIntegers(length: number): number {
    return 2 * this.allocate(length / 2);
  }

  /** Allocates a copy, and gives its offset. */
  store(numbers: ArrayLike<number>): number {
    const offset = this.allocate(numbers.length);
    this.values.set(numbers, offset);
    return offset;
  }

  storeIntegers(integers: ArrayLike<number>): number {
    const offset = this.allocateIntegers(integers.length);
    this.integers.set(integers, offset);
    return offset;
  }

  /** Makes room for `length` more numbers, or throws an error with the code `out-of-memory`. */
  reserve(length: number): void {
    if (this.top + length <= this.values.length) return;
    const bytes = (this.top + length) * 8;
    const needed = Math.ceil(bytes / PAGE_BYTES);
    if (needed > MOST_PAGES) throw outOfMemory(bytes, 'WebAssembly can address only 4 GB');
    // Pages cost nothing until they are touched, and growing is slow.
    const pages = Math.min(
      Math.ceil(Math.max(1.25 * needed, Math.min(3 * needed, SMALL_PAGES))),
      MOST_PAGES,
    );
    try {
      this.memory.grow(pages - this.values.byteLength / PAGE_BYTES);
    } catch {
      throw outOfMemory(bytes, 'the system would not give that much');
    }
    this.values = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  /** Frees the block at `offset`, and every later one. */
  freeFrom(offset: number): void {
    this.top = offset;
  }

  /** Frees every block, and keeps the memory for the next ones. */
  reset(): void {
    this.top = RESERVED;
  }
}

function outOfMemory(bytes: number, reason: string): Error {
  return computationError(
    `the linear solver needs at least ${(bytes / 2 ** 30).toFixed(1)} GB, and ${reason}. ` +
      'Use fewer cells, or a lower order in space or time.',
    { code: 'out-of-memory' },
  );
}
