import type { SparseMatrix } from '@slabwise/core';
import { galerkinProduct, storeTransfer, type StoredTransfer } from './galerkin.js';
import { KernelHeap, type NodeList } from './kernel-heap.js';
import { storeMatrix, type StoredMatrix, type Transfer } from './row-store.js';
import { contract, factorPatch, submatrix, type Patch } from './submatrix.js';

/** A sweep keeps one node's residual in the heap's reserved numbers. */
const LARGEST_BLOCK = 64;

/** Memory and SIMD kernels for Krylov methods and multigrid. Vectors are passed by offset. */
export class MultigridArena extends KernelHeap {
  storeMatrix(matrix: SparseMatrix): StoredMatrix {
    if (matrix.blockSize > LARGEST_BLOCK) {
      throw new RangeError(`blocks have at most ${LARGEST_BLOCK} rows, not ${matrix.blockSize}.`);
    }
    return storeMatrix(this, matrix);
  }

  storeTransfer(transfer: Transfer): StoredTransfer {
    return storeTransfer(this, transfer);
  }

  /** R A P, where R is the transpose of P and has no empty row. */
  galerkinProduct(
    restriction: StoredTransfer,
    matrix: StoredMatrix,
    prolongation: StoredTransfer,
  ): StoredMatrix {
    return galerkinProduct(this, restriction, matrix, prolongation);
  }

  /** A copy of the rows and columns at some nodes, which ascend. */
  submatrix(matrix: StoredMatrix, nodes: Int32Array): SparseMatrix {
    return submatrix(this, matrix, nodes);
  }

  /**
   * For each form, the submatrix with every block replaced by its dot product with the form. The
   * values of each lie together.
   */
  contract(matrix: StoredMatrix, nodes: Int32Array, forms: readonly number[][]): StoredMatrix[] {
    return contract(this, matrix, nodes, forms);
  }

  /** Of a small matrix, as a list of rows. Gives nothing if it is singular. */
  inverse(rows: readonly number[][]): number[][] | undefined {
    const size = rows.length;
    const out = this.allocate(size * size);
    const matrix = this.storeNumbers(rows.flat());
    if (!this.kernels.invertDense(matrix, this.allocateIntegers(size), size, out)) return undefined;
    return rows.map((row, i) => row.map((_, j) => this.values[out + j * size + i]));
  }

  /** The nodes ascend. Gives nothing if their submatrix is singular. */
  factorPatch(matrix: StoredMatrix, nodes: Int32Array): Patch | undefined {
    return factorPatch(this, matrix, nodes);
  }

  /** out = A x */
  multiply({ blockSize, rows, nodeCount }: StoredMatrix, x: number, out: number): void {
    this.kernels.multiplyRows(blockSize, rows, nodeCount, x, out);
  }

  /** target = transfer * source, for each coefficient of a node alike. */
  applyTransfer(transfer: StoredTransfer, blockSize: number, source: number, target: number): void {
    this.kernels.applyTransfer(
      blockSize,
      transfer.rows,
      transfer.starts.length - 1,
      source,
      target,
    );
  }

  /** Block Gauss-Seidel for A x = b, up the list and down again. Each change is times `weight`. */
  relaxNodes(matrix: StoredMatrix, list: NodeList, x: number, b: number, weight: number): void {
    const { blockSize, rows } = matrix;
    const { offset, count } = list;
    this.kernels.relaxNodes(blockSize, rows, offset, count, 1, weight, x, b);
    this.kernels.relaxNodes(blockSize, rows, offset + count - 1, count, -1, weight, x, b);
  }

  /** Changes x at the listed nodes by what `solve` makes, in place, of their residuals in `work`. */
  relaxTogether(
    { blockSize, rows }: StoredMatrix,
    { offset, count }: NodeList,
    x: number,
    b: number,
    work: number,
    solve: () => void,
  ): void {
    this.kernels.gatherResiduals(blockSize, rows, offset, count, x, b, work);
    solve();
    this.kernels.scatterAdd(blockSize, offset, count, work, x);
  }

  /** Solves the patch's own equations of A x = b. `work` has room for its unknowns. */
  relaxPatch(matrix: StoredMatrix, patch: Patch, x: number, b: number, work: number): void {
    const { list, factors, exchanges } = patch;
    this.relaxTogether(matrix, list, x, b, work, () =>
      this.kernels.solveDense(factors, exchanges, list.count * matrix.blockSize, work),
    );
  }

  dot(a: number, b: number, length: number): number {
    return this.kernels.dot(a, b, length);
  }

  /** target = factor * source */
  scale(target: number, factor: number, source: number, length: number): void {
    this.kernels.scale(target, factor, source, length);
  }

  /** target += factor * source */
  addScaled(target: number, factor: number, source: number, length: number): void {
    this.kernels.addScaled(target, factor, source, length);
  }
}
