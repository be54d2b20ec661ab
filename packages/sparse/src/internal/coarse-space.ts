import type { NodeList } from './solver-arena.js';
import { StoredMatrix } from './stored-matrix.js';

export interface Grid {
  readonly origin: readonly number[];
  readonly spacing: readonly number[];
}

/** Functions P on a matrix's nodes, for each coefficient of a node alike. Vectors are offsets. */
export interface CoarseSpace {
  readonly nodeCount: number;
  /** The offset of where each function lies. */
  readonly positions: number;
  /** fine = P coarse */
  prolong(coarse: number, fine: number): void;
  /** coarse = Pᵀ fine */
  restrict(fine: number, coarse: number): void;
  /** Pᵀ A P */
  galerkinProduct(): StoredMatrix;
  /** The functions that do not vanish at the listed nodes. */
  sourcesOf(list: NodeList): NodeList;
}

/**
 * A grid's multilinear functions or, if `merging`, one function for each set of coincident nodes.
 * One whose support falls apart in the matrix's graph becomes one for each part.
 */
export function coarseSpace(
  matrix: StoredMatrix,
  finePositions: number,
  { origin, spacing }: Grid,
  merging = false,
): CoarseSpace {
  const { arena, blockSize, rows, nodeCount: fineCount } = matrix;
  const { kernels } = arena;
  const grid = arena.storeNumbers([...origin, ...spacing]);
  const result = kernels.coarseSpace(rows, fineCount, finePositions, origin.length, grid, +merging);
  const [nodeCount, up, down, positions] = arena.integers.subarray(result, result + 4);
  return {
    nodeCount,
    positions,
    prolong: (coarse, fine) => void kernels.applyTransfer(blockSize, up, fineCount, coarse, fine),
    restrict: (fine, coarse) =>
      void kernels.applyTransfer(blockSize, down, nodeCount, fine, coarse),
    galerkinProduct() {
      const store = kernels.galerkinProduct(blockSize, down, rows, up, fineCount, nodeCount);
      return new StoredMatrix(arena, nodeCount, blockSize, store);
    },
    sourcesOf(list) {
      const flags = 2 * arena.allocateZeros(Math.ceil(nodeCount / 2));
      kernels.markColumns(up, list.offset, list.count, flags);
      const offset = arena.allocateIntegers(nodeCount);
      return { offset, count: kernels.listNodes(flags, nodeCount, 1, offset) };
    },
  };
}
