import { computationError } from '@slabwise/core';
import { instantiateKernels, MOST_PAGES, PAGE_BYTES } from './kernels.js';

/** Numbers that both JavaScript and the SIMD kernels can reach. */
export interface DenseArena {
  /** Zero at first. It never moves, so views of it stay valid. */
  readonly values: Float64Array;
  /**
   * Sets C[rows × columns] = AᵀB, for A[depth × rows] and B[depth × columns]. All three are packed
   * by rows, at the offsets `c`, `a` and `b` in `values`. C must not overlap A or B.
   */
  multiplyTransposed(
    c: number,
    a: number,
    b: number,
    rows: number,
    columns: number,
    depth: number,
  ): void;
}

/** An arena of `length` numbers. Each has its own WebAssembly memory, so make few and keep them. */
export function createDenseArena(length: number): DenseArena {
  const pages = Math.ceil((length * 8) / PAGE_BYTES);
  if (pages > MOST_PAGES) {
    throw computationError(
      `a dense work area of ${length} numbers does not fit in WebAssembly's 4 GB. Lower the order.`,
      { code: 'out-of-memory' },
    );
  }
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { multiplyTransposed } = instantiateKernels<Omit<DenseArena, 'values'>>(memory);
  return { values: new Float64Array(memory.buffer, 0, length), multiplyTransposed };
}
