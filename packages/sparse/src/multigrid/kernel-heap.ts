import { Heap } from '../heap.js';
import { instantiateKernels } from '../kernels.js';

type KernelName =
  | 'addScaled'
  | 'addTransfer'
  | 'contractBlocks'
  | 'dot'
  | 'factorDense'
  | 'galerkinRow'
  | 'gatherResiduals'
  | 'multiplyRows'
  | 'relaxNodes'
  | 'scatterAdd'
  | 'solveDense';

/** Integers in an arena. */
export interface NodeList {
  readonly offset: number;
  readonly count: number;
}

/** A heap with the kernels of an iterative solver. */
export class KernelHeap extends Heap {
  readonly kernels = instantiateKernels<Record<KernelName, (...parameters: number[]) => number>>(
    this.memory,
  );

  allocateZeros(length: number): number {
    const offset = this.allocate(length);
    this.values.fill(0, offset, offset + length);
    return offset;
  }

  /** Writes the inverse by columns, and overwrites the matrix. False if it is singular. */
  invert(matrix: number, size: number, exchanges: number, inverse: number): boolean {
    const { values, kernels } = this;
    if (!kernels.factorDense(matrix, exchanges, size)) return false;
    for (let column = 0; column < size; column++) {
      const at = inverse + column * size;
      for (let row = 0; row < size; row++) values[at + row] = row === column ? 1 : 0;
      kernels.solveDense(matrix, exchanges, size, at);
    }
    return true;
  }

  storeNumbers(numbers: ArrayLike<number>): number {
    const offset = this.allocate(numbers.length);
    this.values.set(numbers, offset);
    return offset;
  }

  storeList(nodes: Int32Array): NodeList {
    const offset = this.allocateIntegers(nodes.length);
    this.integers.set(nodes, offset);
    return { offset, count: nodes.length };
  }
}
