import type { Constraints } from '@slabwise/core';
import { Heap } from '../heap.js';
import { ASSEMBLY_KERNELS_BASE64 } from '../kernels.generated.js';
import { compileKernels } from '../kernels.js';

/** Lists of nodes: list g is nodes[starts[g]] up to, but without, nodes[starts[g + 1]]. */
export interface NodeGroups {
  readonly starts: Int32Array;
  readonly nodes: Int32Array;
}

/** kernels/assembly has their contracts. */
type KernelName =
  | 'addCellValues'
  | 'addCondensed'
  | 'addLocalVectors'
  | 'addMoments'
  | 'addProducts'
  | 'addOuter'
  | 'addOwnToEach'
  | 'addScaled'
  | 'addToEach'
  | 'arrangeLine'
  | 'chebyshevLines'
  | 'completeWeights'
  | 'convertMoments'
  | 'evaluateProducts'
  | 'findPattern'
  | 'findZero'
  | 'gridOrigins'
  | 'keepKinds'
  | 'markGroups'
  | 'matrixColumns'
  | 'matrixFirsts'
  | 'matrixModels'
  | 'matrixStarts'
  | 'matrixValues'
  | 'multiplyTransposed'
  | 'restrictInTime'
  | 'setConstraints'
  | 'setGroups'
  | 'sortByKind'
  | 'sumProducts'
  | 'sumRows';

let compiled: WebAssembly.Module | undefined;

/** Memory and SIMD kernels for integrating and summing local matrices and vectors. */
export class AssemblyArena extends Heap {
  readonly kernels = new WebAssembly.Instance(
    (compiled ??= compileKernels(ASSEMBLY_KERNELS_BASE64)),
    {
      env: { memory: this.memory },
      lists: { allocate: (length: number): number => this.allocate(length) },
    },
  ).exports as Record<KernelName, (...parameters: number[]) => number>;

  /** Frees everything, and gives the kernels a slab's constraints and groups of DOFs. */
  protected startSlab(
    { freeToDof, starts, columns, weights }: Constraints,
    groups: NodeGroups,
  ): void {
    const { kernels } = this;
    this.reset();
    kernels.setConstraints(
      freeToDof.length,
      starts.length - 1,
      this.storeIntegers(starts),
      this.storeIntegers(columns),
      this.store(weights),
    );
    const strays = kernels.setGroups(
      groups.starts.length - 1,
      this.storeIntegers(groups.starts),
      this.storeIntegers(groups.nodes),
    );
    if (strays > 0)
      throw new RangeError(
        `a space or a penalty lists a DOF beyond the ${starts.length - 1} that there are.`,
      );
  }
}
