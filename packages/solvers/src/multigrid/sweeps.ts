import type { SparseMatrix } from '@slabwise/core';
import type { FrontalArena, MultigridArena, NodeGroups, StoredMatrix } from '@slabwise/sparse';
import { factorise, type Factorisation } from '../direct/factorise.js';
import { stableWeight } from './damping.js';
import { solveByInstants, type TimeSplitting } from './time-splitting.js';

/** Improves x for A x = b. Both are offsets. */
export type Sweep = (x: number, b: number) => void;

/** Coarse functions may depend on each other. This share of the diagonal keeps the LU regular. */
const SHIFT = 1e-12;

/** The memory of one hierarchy, and the sweeps that live in it. */
export class Sweeps {
  private readonly factorisations: Factorisation[] = [];

  constructor(
    readonly arena: MultigridArena,
    private readonly idleFrontalArenas: FrontalArena[],
  ) {}

  /** Symmetric Gauss-Seidel, on one node's coefficients at a time. */
  byNodes(matrix: StoredMatrix, nodes: Int32Array): Sweep {
    const list = this.arena.storeList(nodes);
    const weight = stableWeight(this.arena, matrix, list);
    return (x, b) => this.arena.relaxNodes(matrix, list, x, b, weight);
  }

  /** Multiplicative Schwarz, with a dense LU of each cluster. */
  byClusters(matrix: StoredMatrix, { starts, nodes }: NodeGroups): Sweep {
    const { arena } = this;
    const patches = Array.from(starts.subarray(1), (end, cluster) =>
      arena.factorPatch(matrix, nodes.subarray(starts[cluster], end).toSorted()),
    ).filter((patch) => patch !== undefined);
    const largest = patches.reduce((most, { list }) => Math.max(most, list.count), 0);
    const work = arena.allocate(largest * matrix.blockSize);
    return (x, b) => {
      for (const patch of patches) arena.relaxPatch(matrix, patch, x, b, work);
    };
  }

  /** Solves for all the nodes at once, which ascend: exactly, or else one instant after another. */
  together(
    matrix: StoredMatrix,
    nodes: Int32Array,
    allPositions: Float64Array,
    splitting?: TimeSplitting,
  ): Sweep {
    const { arena } = this;
    const dimension = allPositions.length / matrix.nodeCount;
    const positions = new Float64Array(nodes.length * dimension).map(
      (_, k) => allPositions[nodes[Math.floor(k / dimension)] * dimension + (k % dimension)],
    );
    const factor = (part: SparseMatrix): Factorisation => {
      shiftDiagonal(part);
      const factors = factorise({ matrix: part, positions }, this.idleFrontalArenas);
      this.factorisations.push(factors);
      return factors;
    };
    const list = arena.storeList(nodes);
    const size = nodes.length * matrix.blockSize;
    const work = arena.allocate(size);
    const solveWith = (factors: Factorisation) => (): void =>
      arena.values.set(factors.solve(arena.values.subarray(work, work + size)), work);
    const solve = splitting
      ? solveByInstants(arena, matrix, nodes, splitting, factor, work)
      : solveWith(factor(arena.submatrix(matrix, nodes)));
    return (x, b) => arena.relaxTogether(matrix, list, x, b, work, solve);
  }

  /** In reverse, so that each level gets the same memory next time. */
  release(): void {
    for (const factors of this.factorisations.toReversed()) factors.release();
  }
}

function shiftDiagonal({ blockSize, nodeCount, starts, columns, values }: SparseMatrix): void {
  const area = blockSize * blockSize;
  for (let node = 0; node < nodeCount; node++) {
    const diagonal = columns.indexOf(node, starts[node]) * area;
    for (let k = diagonal; k < diagonal + area; k++) values[k] *= 1 + SHIFT;
  }
}
