import type { Constraints, Penalty, SparseMatrix } from '@slabwise/core';
import { AssemblyArena, type NodeGroups } from './assembly-arena.js';
import { withSharedRows } from './shared-rows.js';

/** The groups `firstGroup` plus each of the `items`. */
interface Family {
  readonly items: ArrayLike<number>;
  readonly firstGroup: number;
}

/** Sums local matrices A on groups of DOFs into one sparse matrix on the free values, as P^T A P. */
export class MatrixSum extends AssemblyArena {
  private nodeCount = 0;
  private groupCount = 0;
  private blockSize = 0;
  // Offsets.
  private local = 0;
  private families: readonly { list: number; count: number; firstGroup: number }[] = [];

  /** Each family will get one matrix, by `addToFamily` alone. */
  start(
    constraints: Constraints,
    groups: NodeGroups,
    blockSize: number,
    families: readonly Family[] = [],
  ): void {
    this.startSlab(constraints, groups);
    this.nodeCount = constraints.freeToDof.length;
    this.groupCount = groups.starts.length - 1;
    this.blockSize = blockSize;
    const kinds = this.allocateIntegers(groups.starts.length);
    this.integers.fill(0, kinds, kinds + groups.starts.length);
    this.families = families.map(({ items, firstGroup }, index) => {
      const list = this.storeIntegers(items);
      this.kernels.markGroups(kinds, index + 1, list, items.length, firstGroup);
      return { list, count: items.length, firstGroup };
    });
    this.local = this.kernels.findPattern(blockSize * blockSize, kinds);
  }

  /** Sets the A of the next calls to `add`, as [test DOF][trial DOF][entry of a block]. */
  load(local: Float64Array): void {
    this.values.set(local, this.local);
  }

  add(group: number): void {
    this.kernels.addCondensed(group);
  }

  /** Adds a matrix of its own on each of the groups `firstGroup` plus an item. The matrices follow one another. */
  addEach(matrices: Float64Array, items: Int32Array, firstGroup: number): void {
    const stored = this.store(matrices);
    this.kernels.addOwnToEach(
      stored,
      matrices.length / items.length,
      this.storeIntegers(items),
      items.length,
      firstGroup,
    );
    this.freeFrom(stored);
  }

  addToFamily(family: number): void {
    const { list, count, firstGroup } = this.families[family];
    this.kernels.addToEach(list, count, firstGroup);
  }

  /** Adds each scalar matrix's Kronecker product with one block. They belong to the last groups, which are in no family. */
  addProducts(terms: readonly Penalty[], block: Float64Array): void {
    if (terms.length === 0) return;
    const matrixToOffset = new Map<Float64Array, number>();
    const offsets = terms.map(({ dofs, matrix }) => {
      if (matrix.length !== dofs.length ** 2)
        throw new RangeError(
          `a penalty on ${dofs.length} DOFs has a matrix of ${matrix.length} entries, not ${dofs.length ** 2}.`,
        );
      if (!matrixToOffset.has(matrix)) matrixToOffset.set(matrix, this.store(matrix));
      return matrixToOffset.get(matrix)!;
    });
    this.kernels.addProducts(
      this.groupCount - terms.length,
      this.storeIntegers(offsets),
      this.store(terms.map(({ scale }) => scale)),
      this.store(block),
    );
  }

  /** The matrix lasts until the next start. */
  finish(): SparseMatrix {
    const { kernels, integers, nodeCount, blockSize } = this;
    const list = (offset: number, length: number): Int32Array =>
      integers.subarray(offset, offset + length);
    const starts = list(kernels.matrixStarts(), nodeCount + 1);
    const firsts = list(kernels.matrixFirsts(), nodeCount + 1);
    return withSharedRows(
      { blockSize, nodeCount, starts, columns: list(kernels.matrixColumns(), starts[nodeCount]) },
      {
        models: list(kernels.matrixModels(), nodeCount),
        firsts,
        values: this.values
          .subarray(kernels.matrixValues())
          .subarray(0, firsts[nodeCount] * blockSize ** 2),
      },
    );
  }
}
