import type { Constraints, SparseMatrix } from '@slabwise/core';
import { createSparseMatrix, locateBlocks } from '@slabwise/sparse';
import type { Scratch } from './scratch.js';

/** Lists of DOFs, each of which a local matrix couples: list g is dofs[starts[g]] to dofs[starts[g + 1]]. */
export interface DofGroups {
  readonly starts: Int32Array;
  readonly dofs: Int32Array;
}

/** Adds local matrices A into the matrix on the free values, as P^T A P. */
export class MatrixBuilder {
  readonly matrix: SparseMatrix;

  private readonly constraints: Constraints;
  private readonly groups: DofGroups;
  /** For each group, the distinct free values that its DOFs depend on. */
  private readonly nodeStarts: Int32Array;
  private readonly nodes: Int32Array;
  private readonly nodeToLocal: Int32Array;
  private readonly dofToLocal: Int32Array;
  private readonly blocks: Int32Array;
  private readonly scratch: Scratch;

  constructor(constraints: Constraints, groups: DofGroups, blockSize: number, scratch: Scratch) {
    const nodeCount = constraints.freeToDof.length;
    this.constraints = constraints;
    this.groups = groups;
    this.scratch = scratch;
    const { starts, nodes } = freeGroups(constraints, groups);
    this.nodeStarts = starts;
    this.nodes = nodes;
    this.matrix = createSparseMatrix(nodeCount, blockSize, { starts, nodes });

    this.nodeToLocal = new Int32Array(nodeCount);
    this.dofToLocal = new Int32Array(longestRun(groups.starts));
    this.blocks = new Int32Array(longestRun(starts) ** 2);
  }

  /** `local` is [test DOF][trial DOF][entry of a block]. */
  add(group: number, local: Float64Array): void {
    const nodes = this.nodes.subarray(this.nodeStarts[group], this.nodeStarts[group + 1]);
    const dofs = this.groups.dofs.subarray(
      this.groups.starts[group],
      this.groups.starts[group + 1],
    );
    locateBlocks(this.matrix, nodes, nodes.length, this.blocks);
    for (let k = 0; k < nodes.length; k++) this.nodeToLocal[nodes[k]] = k;
    if (this.findFreeDofs(dofs)) this.addDirectly(dofs.length, nodes.length, local);
    else this.addCondensed(dofs, nodes.length, local);
  }

  /** Fills `dofToLocal` if each DOF is simply a free value. */
  private findFreeDofs(dofs: Int32Array): boolean {
    const { starts, columns, weights } = this.constraints;
    for (let i = 0; i < dofs.length; i++) {
      const start = starts[dofs[i]];
      if (starts[dofs[i] + 1] !== start + 1 || weights[start] !== 1) return false;
      this.dofToLocal[i] = this.nodeToLocal[columns[start]];
    }
    return true;
  }

  private addDirectly(size: number, nodeCount: number, local: Float64Array): void {
    const { blocks, dofToLocal } = this;
    const { values, blockSize } = this.matrix;
    const length = blockSize * blockSize;
    for (let i = 0, source = 0; i < size; i++) {
      const row = dofToLocal[i] * nodeCount;
      for (let j = 0; j < size; j++) {
        const target = blocks[row + dofToLocal[j]] * length;
        for (let e = 0; e < length; e++) values[target + e] += local[source++];
      }
    }
  }

  private addCondensed(dofs: Int32Array, nodeCount: number, local: Float64Array): void {
    const { starts, columns, weights } = this.constraints;
    const { values, blockSize } = this.matrix;
    const size = dofs.length;
    const length = blockSize * blockSize;
    // The arena holds P, then A, then P^T A, then one row of P^T A P as [entry][node].
    const full = size * nodeCount;
    const half = full + size * size * length;
    const row = half + nodeCount * size * length;
    const arena = this.scratch.reserve(row + nodeCount * length);
    const dense = arena.values;
    dense.fill(0, 0, full);
    for (let i = 0; i < size; i++) {
      for (let k = starts[dofs[i]]; k < starts[dofs[i] + 1]; k++)
        dense[i * nodeCount + this.nodeToLocal[columns[k]]] += weights[k];
    }
    dense.set(local, full);
    arena.multiplyTransposed(half, 0, full, nodeCount, size * length, size);
    for (let i = 0; i < nodeCount; i++) {
      arena.multiplyTransposed(row, half + i * size * length, 0, length, nodeCount, size);
      for (let j = 0; j < nodeCount; j++) {
        const target = this.blocks[i * nodeCount + j] * length;
        for (let e = 0; e < length; e++) values[target + e] += dense[row + e * nodeCount + j];
      }
    }
  }
}

function freeGroups(
  { freeToDof, starts, columns }: Constraints,
  groups: DofGroups,
): { starts: Int32Array; nodes: Int32Array } {
  let bound = 0;
  for (let i = 0; i < groups.dofs.length; i++)
    bound += starts[groups.dofs[i] + 1] - starts[groups.dofs[i]];
  const nodes = new Int32Array(bound);
  const nodeStarts = new Int32Array(groups.starts.length);
  const nodeToLastGroup = new Int32Array(freeToDof.length).fill(-1);
  let count = 0;
  for (let group = 0; group + 1 < groups.starts.length; group++) {
    for (let i = groups.starts[group]; i < groups.starts[group + 1]; i++) {
      for (let k = starts[groups.dofs[i]]; k < starts[groups.dofs[i] + 1]; k++) {
        if (nodeToLastGroup[columns[k]] === group) continue;
        nodeToLastGroup[columns[k]] = group;
        nodes[count++] = columns[k];
      }
    }
    nodeStarts[group + 1] = count;
  }
  return { starts: nodeStarts, nodes: nodes.subarray(0, count) };
}

function longestRun(starts: Int32Array): number {
  let longest = 0;
  for (let k = 1; k < starts.length; k++) longest = Math.max(longest, starts[k] - starts[k - 1]);
  return longest;
}
