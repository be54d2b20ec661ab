import type { SparseMatrix } from '@slabwise/core';
import type { NodeList, SolverArena } from './solver-arena.js';

/** The addresses of the records of kernels/graph.ts: a pattern, and a matrix's values on it. */
export type Graph = number;
export type Blocks = number;

/** A part with no more unknowns than this is one front: cutting it would cost more than it saves. */
const LEAF_UNKNOWNS = 36;

export interface Pattern {
  readonly arena: SolverArena;
  readonly graph: Graph;
  readonly nodeCount: number;
  readonly blockSize: number;
}

/** The offsets of a factor for each node's rows, and for its columns. */
export interface Scales {
  readonly rowScales: number;
  readonly columnScales: number;
}

export interface FactorOptions extends Scales {
  /** The diagonal blocks grow by this share. */
  readonly shift?: number;
  /** Cholesky's method for the symmetric part of a scalar matrix. The two scales must be equal. */
  readonly symmetric?: boolean;
  /** Factors in single precision, for scales that bring the diagonal near 1. A pivot under 1e-6 then fails. */
  readonly single?: boolean;
}

export interface SparseFactors {
  /** -1, or a node at which a row became zero, or Cholesky's method met no positive pivot. */
  readonly failedNode: number;
  /** The offset of the magnitudes of an LU's pivots, by row. */
  readonly pivots: number;
  /** In place, at an offset. */
  solve(vector: number, transposed?: boolean): void;
}

/** Multifrontal factorisations of the matrices on one pattern, in the order of nested dissection. */
export class SparseLu {
  private readonly plan: number;
  private workspace: number | undefined;
  private copies: Record<'starts' | 'columns' | 'positions', NodeList> | undefined;

  /** `positions` is an offset. With a `dimension` of 0 there are none. */
  constructor(
    private readonly pattern: Pattern,
    positions: number,
    dimension: number,
  ) {
    const leafSize = Math.ceil(LEAF_UNKNOWNS / pattern.blockSize);
    this.plan = pattern.arena.kernels.planFactors(pattern.graph, positions, dimension, leafSize);
    if (this.plan === 0) {
      throw new RangeError("a sparse matrix's pattern must be symmetric, with ascending columns.");
    }
  }

  /** Copies a matrix's pattern and any positions into an arena. */
  static from(
    arena: SolverArena,
    matrix: SparseMatrix,
    positions: ArrayLike<number> = [],
  ): SparseLu {
    const { nodeCount, blockSize } = matrix;
    const starts = arena.storeList(matrix.starts);
    const columns = arena.storeList(matrix.columns);
    const graph = arena.kernels.createGraph(nodeCount, starts.offset, columns.offset);
    const stored = { offset: arena.storeNumbers(positions), count: positions.length };
    const dimension = positions.length % nodeCount === 0 ? positions.length / nodeCount : 0;
    const lu = new SparseLu({ arena, graph, nodeCount, blockSize }, stored.offset, dimension);
    lu.copies = { starts, columns, positions: stored };
    return lu;
  }

  /** Whether `from` would give the same ordering for these. */
  isFor(matrix: SparseMatrix, positions: ArrayLike<number> = []): boolean {
    const { arena, blockSize } = this.pattern;
    return (
      this.copies !== undefined &&
      matrix.blockSize === blockSize &&
      holds(arena.integers, this.copies.starts, matrix.starts) &&
      holds(arena.integers, this.copies.columns, matrix.columns) &&
      holds(arena.values, this.copies.positions, positions)
    );
  }

  /** The number of blocks in L and U, if no pivot is delayed. */
  get fill(): number {
    return this.pattern.arena.kernels.countFill(this.plan);
  }

  storeValues(values: Float64Array): Blocks {
    const { arena, blockSize } = this.pattern;
    return arena.kernels.consecutiveBlocks(blockSize, arena.storeNumbers(values));
  }

  /**
   * Scales that bring the largest block of each row and column to size 1, for blocks from
   * `storeValues`. `faultyNode` is -1, or a node whose row is not finite.
   */
  equilibrate(blocks: Blocks): Scales & { readonly faultyNode: number } {
    const { arena, graph, nodeCount } = this.pattern;
    const rowScales = arena.allocate(nodeCount);
    const columnScales = arena.allocate(nodeCount);
    const top = arena.allocate(0);
    const faultyNode = arena.kernels.equilibrate(graph, blocks, rowScales, columnScales);
    arena.freeFrom(top);
    return { rowScales, columnScales, faultyNode };
  }

  /** An LU's pivot is at least 1% of the largest entry in its row, and rows without one wait. */
  factorise(blocks: Blocks, options: FactorOptions): SparseFactors {
    const { arena, nodeCount, blockSize } = this.pattern;
    const { kernels } = arena;
    const { rowScales, columnScales, shift = 0, symmetric = false, single = false } = options;
    this.workspace ??= kernels.createWorkspace(this.plan, blockSize, symmetric ? 1 : 2);
    const pivots = arena.allocate(nodeCount * blockSize);
    const factors = kernels.createFactors(
      this.workspace,
      blocks,
      rowScales,
      columnScales,
      1 + shift,
      +symmetric,
      +single,
      pivots,
    );
    return {
      failedNode: kernels.factorise(factors),
      pivots,
      solve: (vector, transposed = false) =>
        void kernels.solveFactored(factors, vector, +transposed),
    };
  }

  /** Forgets all but the ordering, for an arena that is freed back to where the constructor left it. */
  forgetFactors(): void {
    this.workspace = undefined;
  }
}

function holds(
  memory: ArrayLike<number>,
  { offset, count }: NodeList,
  list: ArrayLike<number>,
): boolean {
  if (count !== list.length) return false;
  for (let k = 0; k < count; k++) if (memory[offset + k] !== list[k]) return false;
  return true;
}
