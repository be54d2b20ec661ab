import type { SparseMatrix } from '@slabwise/core';
import { sharedRowsOf } from './shared-rows.js';
import type { NodeList, SolverArena } from './solver-arena.js';

/** A sweep keeps one node's residual in the heap's reserved numbers. */
const LARGEST_BLOCK = 64;
/** Rows are copied in batches of about so many numbers, which stay in the cache. */
const BATCH_NUMBERS = 8192;

/** Small sets of nodes, each with the LU of its own rows and columns. */
export interface Patches {
  /** Solves each set's own equations of A x = b in turn. */
  relax(x: number, b: number): void;
}

/** A matrix in an arena, whose equal rows share their values. Vectors are passed by offset. */
export class StoredMatrix {
  /** The offset of the rows' headers: each a length, and the offsets of its columns and blocks. */
  readonly rows: number;
  /** False if a diagonal block is singular. */
  readonly relaxable: boolean;

  /** `store` is the address of a RowStore of kernels/multigrid/row-store.ts. */
  constructor(
    readonly arena: SolverArena,
    readonly nodeCount: number,
    readonly blockSize: number,
    store: number,
  ) {
    this.rows = arena.kernels.storedRows(store);
    this.relaxable = arena.kernels.isRelaxable(store) !== 0;
  }

  static from(arena: SolverArena, matrix: SparseMatrix): StoredMatrix {
    const { blockSize, nodeCount, starts } = matrix;
    const { models, firsts, values } = sharedRowsOf(matrix);
    if (blockSize > LARGEST_BLOCK) {
      throw new RangeError(`blocks have at most ${LARGEST_BLOCK} rows, not ${blockSize}.`);
    }
    const area = blockSize * blockSize;
    const store = arena.kernels.createRowStore(nodeCount, blockSize);
    const storedStarts = arena.storeList(starts).offset;
    const columns = arena.storeList(matrix.columns).offset;
    const storedModels = models ? arena.storeList(models).offset : 0;
    let blockCount = Math.ceil(BATCH_NUMBERS / area);
    let batch = arena.allocate(blockCount * area);
    for (let node = 0; node < nodeCount;) {
      const first = firsts[node];
      if (starts[node + 1] - starts[node] > blockCount) {
        blockCount = 2 * (starts[node + 1] - starts[node]);
        batch = arena.allocate(blockCount * area);
      }
      arena.values.set(values.subarray(first * area, (first + blockCount) * area), batch);
      node = arena.kernels.storeRows(
        store,
        storedStarts,
        columns,
        storedModels,
        node,
        nodeCount,
        batch,
        blockCount,
      );
    }
    return new StoredMatrix(arena, nodeCount, blockSize, store);
  }

  /** The size of a row's skew part over its diagonal, with each block taken as its sum. */
  skewness(node: number): number {
    return this.arena.kernels.skewness(this.blockSize, this.rows, node);
  }

  /** out = A x */
  multiply(x: number, out: number): void {
    this.arena.kernels.multiplyRows(this.blockSize, this.rows, this.nodeCount, x, out);
  }

  /** Block Gauss-Seidel for A x = b, up the list and down again. Each change is times `weight`. */
  relaxNodes({ offset, count }: NodeList, x: number, b: number, weight: number): void {
    const { blockSize, rows, arena } = this;
    arena.kernels.relaxNodes(blockSize, rows, offset, count, 1, weight, x, b);
    arena.kernels.relaxNodes(blockSize, rows, offset + count - 1, count, -1, weight, x, b);
  }

  /**
   * The same with no weight, about twice as fast in single precision. `scale` is near the size
   * of a diagonal entry, the same for all of a matrix's sweeps, and b is near 1. Gives nothing unless
   * blocks have two to four rows.
   */
  roughSweep(
    { offset, count }: NodeList,
    scale: number,
  ): ((x: number, b: number) => void) | undefined {
    const { blockSize, rows, nodeCount } = this;
    const { kernels } = this.arena;
    if (blockSize < 2 || blockSize > 4) return undefined;
    const rough = kernels.createRoughRows(blockSize, rows, nodeCount, offset, count, scale);
    return (x, b) => void kernels.relaxRoughly(rough, x, b);
  }

  /** Changes x at the listed nodes by what `solve` makes, in place, of their residuals in `work`. */
  relaxTogether(
    { offset, count }: NodeList,
    x: number,
    b: number,
    work: number,
    solve: (vector: number) => void,
  ): void {
    const { blockSize, rows, arena } = this;
    arena.kernels.gatherResiduals(blockSize, rows, offset, count, x, b, work);
    solve(work);
    arena.kernels.scatterAdd(blockSize, offset, count, work, x);
  }

  /** Set c is nodes[starts[c]] up to nodes[starts[c + 1]]. Those that are singular are left out. */
  factorPatches(starts: Int32Array, nodes: Int32Array): Patches {
    const { arena } = this;
    const patches = arena.kernels.factorPatches(
      this.blockSize,
      this.rows,
      arena.storeList(starts).offset,
      arena.storeList(nodes).offset,
      starts.length - 1,
    );
    return { relax: (x, b) => void arena.kernels.relaxPatches(patches, x, b) };
  }
}
