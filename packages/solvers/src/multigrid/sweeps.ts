import type { MultigridHints } from '@slabwise/core';
import type { FrontalArena, MultigridArena, StoredMatrix } from '@slabwise/sparse';
import { factorise, type Factorisation } from '../direct/factorise.js';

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
    return (x, b) => {
      this.arena.relaxNodes(matrix, list, x, b, 1);
      this.arena.relaxNodes(matrix, list, x, b, -1);
    };
  }

  /** Multiplicative Schwarz, with a dense LU of each cluster. */
  byClusters(matrix: StoredMatrix, { starts, nodes }: MultigridHints['clusters']): Sweep {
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

  /** Solves for all the nodes at once, with a sparse LU. They ascend. */
  together(matrix: StoredMatrix, nodes: Int32Array, allPositions: Float64Array): Sweep {
    const { arena } = this;
    const { blockSize } = matrix;
    const dimension = allPositions.length / matrix.nodeCount;
    const positions = new Float64Array(nodes.length * dimension);
    const part = arena.submatrix(matrix, nodes);
    nodes.forEach((node, local) => {
      for (let axis = 0; axis < dimension; axis++) {
        positions[local * dimension + axis] = allPositions[node * dimension + axis];
      }
      const diagonal = part.columns.indexOf(local, part.starts[local]) * blockSize ** 2;
      for (let k = 0; k < blockSize ** 2; k++) part.values[diagonal + k] *= 1 + SHIFT;
    });
    const factors = factorise({ matrix: part, positions }, this.idleFrontalArenas);
    this.factorisations.push(factors);
    const list = arena.storeList(nodes);
    const size = nodes.length * blockSize;
    const work = arena.allocate(size);
    const solve = (): void =>
      arena.values.set(factors.solve(arena.values.subarray(work, work + size)), work);
    return (x, b) => arena.relaxTogether(matrix, list, x, b, work, solve);
  }

  /** In reverse, so that each level gets the same memory next time. */
  release(): void {
    for (const factors of this.factorisations.toReversed()) factors.release();
  }
}
