import type { DenseArena } from './dense-arena.js';
import { Heap } from './heap.js';
import { instantiateKernels } from './kernels.js';

/** Arguments are offsets into `values`, or into `integers` for `order`. kernels/tensor.ts has the contracts. */
export interface TensorKernels extends Pick<DenseArena, 'multiplyTransposed'> {
  chebyshevLines(
    out: number,
    width: number,
    x: number,
    stride: number,
    count: number,
    centre: number,
    scale: number,
  ): void;
  sumProducts(
    out: number,
    w: number,
    x: number,
    y: number,
    z: number,
    width: number,
    count: number,
    work: number,
  ): void;
  evaluateProducts(
    out: number,
    coefficients: number,
    x: number,
    y: number,
    z: number,
    width: number,
    count: number,
  ): void;
  addStrided(target: number, stride: number, factor: number, source: number, length: number): void;
  addBlocksInOrder(
    target: number,
    source: number,
    order: number,
    count: number,
    area: number,
  ): void;
}

/** A heap with the kernels that integrate tensor-product polynomials at scattered points. */
export class TensorArena extends Heap {
  readonly kernels: TensorKernels = instantiateKernels<TensorKernels>(this.memory);

  store(numbers: ArrayLike<number>): number {
    const offset = this.allocate(numbers.length);
    this.values.set(numbers, offset);
    return offset;
  }
}
