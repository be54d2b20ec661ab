import { Heap } from '../heap.js';
import { SOLVER_KERNELS_BASE64 } from '../kernels.generated.js';
import { compileKernels } from '../kernels.js';

/** Those of kernels/solver.ts. */
type KernelName =
  | 'addScaled'
  | 'applyTransfer'
  | 'blocksOfPart'
  | 'coarseSpace'
  | 'combine'
  | 'consecutiveBlocks'
  | 'contractBlocks'
  | 'contraction'
  | 'countFill'
  | 'createFactors'
  | 'createGraph'
  | 'createRoughRows'
  | 'createRowStore'
  | 'createWorkspace'
  | 'diagonalScales'
  | 'distribute'
  | 'dot'
  | 'equilibrate'
  | 'factorise'
  | 'factorPatches'
  | 'galerkinProduct'
  | 'gatherNodes'
  | 'gatherResiduals'
  | 'graphOf'
  | 'invertDense'
  | 'isRelaxable'
  | 'listNodes'
  | 'markColumns'
  | 'markNodes'
  | 'multiplyRows'
  | 'planFactors'
  | 'relaxNodes'
  | 'relaxPatches'
  | 'relaxRoughly'
  | 'scale'
  | 'scatterAdd'
  | 'skewness'
  | 'solveFactored'
  | 'storedRows'
  | 'storeRows'
  | 'submatrix'
  | 'subtractProduct';

type Kernels = Record<KernelName, (...parameters: number[]) => number>;

/** Integers in an arena. */
export interface NodeList {
  readonly offset: number;
  readonly count: number;
}

let compiled: WebAssembly.Module | undefined;

/** Memory and SIMD kernels for the linear solvers. Vectors are passed by offset. */
export class SolverArena extends Heap {
  readonly kernels = new WebAssembly.Instance(
    (compiled ??= compileKernels(SOLVER_KERNELS_BASE64)),
    {
      env: { memory: this.memory },
      lists: {
        allocate: (length: number): number => this.allocate(length),
        reserve: (length: number): void => this.reserve(length),
      },
    },
  ).exports as Kernels;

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

  /** It lasts until something allocates. */
  view(offset: number, length: number): Float64Array {
    return this.values.subarray(offset, offset + length);
  }

  /** The nodes that are in a list, in which they may repeat, and the others. Both ascend. */
  partition(nodeCount: number, list: NodeList): { inside: NodeList; outside: NodeList } {
    const flags = 2 * this.allocateZeros(Math.ceil(nodeCount / 2));
    this.kernels.markNodes(list.offset, list.count, flags);
    const offset = this.allocateIntegers(nodeCount);
    const count = this.kernels.listNodes(flags, nodeCount, 1, offset);
    this.kernels.listNodes(flags, nodeCount, 0, offset + count);
    return {
      inside: { offset, count },
      outside: { offset: offset + count, count: nodeCount - count },
    };
  }

  /** A copy of the `size` numbers of each listed node. */
  gather(source: number, size: number, { offset, count }: NodeList): number {
    const out = this.allocate(size * count);
    this.kernels.gatherNodes(size, offset, count, source, out);
    return out;
  }

  /** Of a small matrix, as a list of rows. Gives nothing if it is singular. */
  inverse(rows: readonly number[][]): number[][] | undefined {
    const size = rows.length;
    const out = this.allocate(size * size);
    const matrix = this.storeNumbers(rows.flat());
    if (!this.kernels.invertDense(matrix, this.allocateIntegers(size), size, out)) return undefined;
    return rows.map((row, i) => row.map((_, j) => this.values[out + j * size + i]));
  }

  dot(a: number, b: number, length: number): number {
    return this.kernels.dot(a, b, length);
  }

  /** target = factor * source */
  scale(target: number, factor: number, source: number, length: number): void {
    this.kernels.scale(target, factor, source, length);
  }

  /** target += factor * source */
  addScaled(target: number, factor: number, source: number, length: number): void {
    this.kernels.addScaled(target, factor, source, length);
  }
}
