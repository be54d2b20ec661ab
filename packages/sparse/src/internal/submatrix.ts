import type { NodeList, SolverArena } from './solver-arena.js';
import type { Blocks, Graph } from './sparse-lu.js';
import type { StoredMatrix } from './stored-matrix.js';

/** As kernels/multigrid/instants.ts takes them. */
const FORMS_AT_ONCE = 6;

/** A stored matrix's rows and columns at some nodes, which ascend. Vectors are passed by offset. */
export class Submatrix {
  readonly arena: SolverArena;
  readonly nodeCount: number;
  readonly blockSize: number;
  readonly graph: Graph;
  readonly blocks: Blocks;

  constructor({ arena, blockSize, rows, nodeCount }: StoredMatrix, { offset, count }: NodeList) {
    const part = arena.kernels.submatrix(blockSize, rows, nodeCount, offset, count);
    this.arena = arena;
    this.nodeCount = count;
    this.blockSize = blockSize;
    this.graph = arena.kernels.graphOf(part);
    this.blocks = arena.kernels.blocksOfPart(part);
  }

  /** For each form, the scalar matrix of the blocks' dot products with it. */
  contract(forms: readonly number[][]): Blocks[] {
    const { arena, graph } = this;
    const matrices: Blocks[] = [];
    while (matrices.length < forms.length) {
      const group = forms.slice(matrices.length, matrices.length + FORMS_AT_ONCE);
      const weights = arena.allocateZeros(FORMS_AT_ONCE * this.blockSize ** 2);
      group.forEach((form, k) =>
        form.forEach(
          (weight, entry) => (arena.values[weights + FORMS_AT_ONCE * entry + k] = weight),
        ),
      );
      const first = arena.kernels.contractBlocks(graph, this.blocks, weights, group.length);
      matrices.push(...group.map((_, k) => arena.kernels.contraction(graph, first, k)));
    }
    return matrices;
  }

  /** out -= A x, for a matrix from `contract`. */
  subtractProduct(contraction: Blocks, x: number, out: number): void {
    this.arena.kernels.subtractProduct(this.graph, contraction, x, out);
  }

  /** Sets each node's entry of `out` to the dot product of its coefficients with the weights. */
  combine(vector: number, weights: number, out: number): void {
    this.arena.kernels.combine(this.blockSize, this.nodeCount, vector, weights, out);
  }

  /** Adds each node's value times the weights to its coefficients in `out`. */
  distribute(values: number, weights: number, out: number): void {
    this.arena.kernels.distribute(this.blockSize, this.nodeCount, values, weights, out);
  }

  /** The offset of each node's 1 / √diagonal. */
  diagonalScales(blocks: Blocks): number {
    return this.arena.kernels.diagonalScales(this.graph, blocks);
  }
}
