import type { SparseMatrix } from '@slabwise/core';
import type { FrontalArena, MultigridArena, NodeGroups, StoredMatrix } from '@slabwise/sparse';
import {
  factorise,
  planFactors,
  type Factorisation,
  type FactorPlan,
} from '../direct/factorise.js';
import type { Scaling } from '../direct/scaling.js';
import { findBlock } from '../find-block.js';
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
  byNodes(matrix: StoredMatrix, nodes: Int32Array, convection: number): Sweep {
    const list = this.arena.storeList(nodes);
    const weight = stableWeight(this.arena, matrix, list, convection);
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
    const positions = positionsOf(nodes, allPositions, allPositions.length / matrix.nodeCount);
    // The instants have one pattern.
    let plan: FactorPlan | undefined;
    const factor = (part: SparseMatrix): Factorisation => {
      const system = { matrix: part, positions };
      plan ??= planFactors(system);
      const scaling = shiftAndScale(part);
      const factors = factorise(system, this.idleFrontalArenas, plan, scaling);
      this.factorisations.push(factors);
      return factors;
    };
    const list = arena.storeList(nodes);
    const size = nodes.length * matrix.blockSize;
    const work = arena.allocate(size);
    const solveWith = (factors: Factorisation) => (): void =>
      factors.solveInPlace(arena.values.subarray(work, work + size));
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

function positionsOf(nodes: Int32Array, all: Float64Array, dimension: number): Float64Array {
  const positions = new Float64Array(nodes.length * dimension);
  for (let k = 0, at = 0; k < nodes.length; k++) {
    for (let axis = 0; axis < dimension; axis++) positions[at++] = all[nodes[k] * dimension + axis];
  }
  return positions;
}

/** Shifts the diagonal, and scales by it alone: that is enough for one scalar field. */
function shiftAndScale(matrix: SparseMatrix): Scaling {
  const { blockSize, nodeCount, values } = matrix;
  const area = blockSize * blockSize;
  const scales = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const diagonal = findBlock(matrix, node, node) * area;
    let size = 0;
    for (let k = diagonal; k < diagonal + area; k++) size += Math.abs((values[k] *= 1 + SHIFT));
    scales[node] = size > 0 ? 1 / Math.sqrt(size) : 1;
  }
  return { rowScales: scales, columnScales: scales };
}
