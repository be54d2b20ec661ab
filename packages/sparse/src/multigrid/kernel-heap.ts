import { Heap } from '../heap.js';
import { instantiateKernels } from '../kernels.js';

type KernelName =
  | 'addScaled'
  | 'applyTransfer'
  | 'contractBlocks'
  | 'dot'
  | 'factorDense'
  | 'galerkinRows'
  | 'gatherBlocks'
  | 'gatherDense'
  | 'gatherResiduals'
  | 'invertDense'
  | 'longestProductRow'
  | 'multiplyRows'
  | 'relaxNodes'
  | 'scale'
  | 'scatterAdd'
  | 'solveDense'
  | 'storeRows'
  | 'writeHeaders';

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
