import type { Constraints, SparseMatrix } from '@slabwise/core';
import { Heap } from './heap.js';
import { instantiateKernels } from './kernels.js';
import { invertGroups, type NodeGroups } from './pattern.js';

interface Kernels {
  visitNeighbours(nodeCount: number, ...offsets: number[]): void;
  addCondensed(
    header: number,
    local: number,
    dofs: number,
    size: number,
    nodes: number,
    nodeCount: number,
    area: number,
  ): void;
}

/** Sums local matrices A on groups of DOFs into one sparse matrix on the free values, as P^T A P. */
export class MatrixSum extends Heap {
  private readonly kernels = instantiateKernels<Kernels>(this.memory);
  private groups!: NodeGroups;
  private free!: NodeGroups;
  private area = 0;
  // Offsets.
  private header = 0;
  private local = 0;
  private dofs = 0;
  private nodes = 0;

  /** Gives a zero matrix with the pattern that the groups need. It lasts until the next start. */
  start(constraints: Constraints, groups: NodeGroups, blockSize: number): SparseMatrix {
    const nodeCount = constraints.freeToDof.length;
    const free = freeGroups(constraints, groups);
    const { memberStarts, memberships } = invertGroups(nodeCount, free);
    this.reset();
    this.groups = groups;
    this.free = free;
    this.area = blockSize * blockSize;
    this.dofs = this.storeIntegers(groups.nodes);
    this.nodes = this.storeIntegers(free.nodes);
    this.local = this.allocate(free.mostDofs ** 2 * this.area);

    const lists = [memberStarts, memberships, free.starts].map((list) => this.storeIntegers(list));
    const [marks, counters, starts] = [0, 1, 2].map(() => this.allocateIntegers(nodeCount + 1));
    this.integers.fill(0, starts, starts + nodeCount + 1);
    this.kernels.visitNeighbours(nodeCount, ...lists, this.nodes, marks, starts + 1, 0);
    const blockCount = accumulate(this.integers.subarray(starts, starts + nodeCount + 1));
    const columns = this.allocateIntegers(blockCount);
    this.integers.copyWithin(counters, starts, starts + nodeCount);
    this.kernels.visitNeighbours(nodeCount, ...lists, this.nodes, marks, counters, columns);

    const length = blockCount * this.area;
    const [weights, values] = [this.allocate(constraints.weights.length), this.allocate(length)];
    this.values.set(constraints.weights, weights);
    this.values.fill(0, values, values + length);
    const rowsOfP = [
      this.storeIntegers(constraints.starts),
      this.storeIntegers(constraints.columns),
      weights,
    ];
    const work = [
      marks,
      this.allocate(2 * free.mostEntries),
      this.allocate(free.mostDofs * this.area),
    ];
    this.header = this.storeIntegers([...rowsOfP, starts, columns, values, ...work]);
    return {
      blockSize,
      nodeCount,
      starts: this.integers.subarray(starts, starts + nodeCount + 1),
      columns: this.integers.subarray(columns, columns + blockCount),
      values: this.values.subarray(values, values + length),
    };
  }

  /** Sets the A of the next calls to `add`, as [test DOF][trial DOF][entry of a block]. */
  load(local: Float64Array): void {
    this.values.set(local, this.local);
  }

  /** The same for the Kronecker product of a scalar matrix, times `scale`, with one block. */
  loadProduct(matrix: Float64Array, scale: number, block: Float64Array): void {
    const { values } = this;
    for (let k = 0, at = this.local; k < matrix.length; k++) {
      const entry = scale * matrix[k];
      for (let e = 0; e < block.length; e++) values[at++] = entry * block[e];
    }
  }

  add(group: number): void {
    const first = this.groups.starts[group];
    const firstNode = this.free.starts[group];
    const size = this.groups.starts[group + 1] - first;
    const nodeCount = this.free.starts[group + 1] - firstNode;
    this.kernels.addCondensed(
      this.header,
      this.local,
      this.dofs + first,
      size,
      this.nodes + firstNode,
      nodeCount,
      this.area,
    );
  }

  private storeIntegers(integers: ArrayLike<number>): number {
    const offset = this.allocateIntegers(integers.length);
    this.integers.set(integers, offset);
    return offset;
  }
}

/** For each group, the distinct free values that its DOFs depend on; and the sizes of the largest. */
function freeGroups(
  { freeToDof, starts, columns }: Constraints,
  groups: NodeGroups,
): NodeGroups & { mostDofs: number; mostEntries: number } {
  const { starts: groupStarts, nodes: dofs } = groups;
  let nodes = new Int32Array(2 * dofs.length);
  const nodeStarts = new Int32Array(groupStarts.length);
  const nodeToLastGroup = new Int32Array(freeToDof.length).fill(-1);
  let count = 0;
  let mostDofs = 0;
  let mostEntries = 0;
  for (let group = 0; group + 1 < groupStarts.length; group++) {
    let entries = 0;
    for (let i = groupStarts[group]; i < groupStarts[group + 1]; i++) {
      const first = starts[dofs[i]];
      const end = starts[dofs[i] + 1];
      entries += end - first;
      if (count + end - first > nodes.length) nodes = grown(nodes, end - first);
      for (let k = first; k < end; k++) {
        if (nodeToLastGroup[columns[k]] === group) continue;
        nodeToLastGroup[columns[k]] = group;
        nodes[count++] = columns[k];
      }
    }
    nodeStarts[group + 1] = count;
    mostDofs = Math.max(mostDofs, groupStarts[group + 1] - groupStarts[group]);
    mostEntries = Math.max(mostEntries, entries);
  }
  return { starts: nodeStarts, nodes: nodes.subarray(0, count), mostDofs, mostEntries };
}

/** Turns counts into running totals, and gives the last. */
function accumulate(counts: Int32Array): number {
  let total = 0;
  for (let k = 0; k < counts.length; k++) counts[k] = total += counts[k];
  return total;
}

function grown(list: Int32Array, extra: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * list.length + extra);
  larger.set(list);
  return larger;
}
