import type { MultigridHints, SparseMatrix } from '@slabwise/core';
import type { MultigridArena, StoredMatrix } from '@slabwise/sparse';
import type { Factorisation } from '../direct/factorise.js';
import { product, transpose } from '../small-matrices.js';

/** The matrices W and V for which W B V is nearly lower triangular, for every block B. */
export interface TimeSplitting {
  readonly test: number[][];
  readonly trial: number[][];
}

/** V changes to values at the instants, and W makes the coupling of spatial terms the identity. */
export function timeSplitting(
  arena: MultigridArena,
  { values, coupling }: NonNullable<MultigridHints['time']>,
): TimeSplitting | undefined {
  const trial = arena.inverse(values);
  const test = trial && arena.inverse(product(coupling, trial));
  return trial && test && { test, trial };
}

/**
 * Solves roughly with a submatrix, in place at `work`, by one Gauss-Seidel sweep over the instants.
 * For n of them, the n scalar LUs take 1/n² of the whole one's work, and 1/n of its memory.
 */
export function solveByInstants(
  arena: MultigridArena,
  matrix: StoredMatrix,
  nodes: Int32Array,
  { test, trial }: TimeSplitting,
  factor: (matrix: SparseMatrix) => Factorisation,
  work: number,
): () => void {
  const count = nodes.length;
  const functions = transpose(trial);
  const forms = test.flatMap((left, i) =>
    functions.slice(0, i + 1).map((right) => left.flatMap((a) => right.map((b) => a * b))),
  );
  const parts = arena.contract(matrix, nodes, forms);
  const instants = test.map((_, i) => {
    const earlier = parts.splice(0, i);
    const own = parts.shift()!;
    const first = own.nodeToBlocks[0];
    const values = arena.values.subarray(first, first + own.columns.length);
    return { earlier, factors: factor({ ...own, values }), solution: arena.allocate(count) };
  });
  const known = arena.allocate(count);
  const view = (offset: number, length = count): Float64Array =>
    arena.values.subarray(offset, offset + length);
  return () => {
    const blocks = view(work, count * test.length);
    instants.forEach(({ earlier, factors, solution }, i) => {
      combine(blocks, test[i], view(solution));
      earlier.forEach((part, j) => {
        arena.multiply(part, instants[j].solution, known);
        arena.addScaled(solution, -1, known, count);
      });
      factors.solveInPlace(view(solution));
    });
    blocks.fill(0);
    instants.forEach(({ solution }, i) => distribute(view(solution), functions[i], blocks));
  };
}

function combine(blocks: Float64Array, weights: readonly number[], out: Float64Array): void {
  for (let node = 0, at = 0; node < out.length; node++) {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * blocks[at++];
    out[node] = sum;
  }
}

function distribute(values: Float64Array, weights: readonly number[], blocks: Float64Array): void {
  for (let node = 0, at = 0; node < values.length; node++) {
    for (let k = 0; k < weights.length; k++) blocks[at++] += weights[k] * values[node];
  }
}
