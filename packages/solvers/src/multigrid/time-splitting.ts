import type { MultigridHints } from '@slabwise/core';
import type { Blocks, SolverArena, Submatrix } from '@slabwise/sparse/internal';
import { product, transpose } from '../small-matrices.js';

/** In place, at an offset. */
export type Solve = (vector: number) => void;

/** The matrices W and V for which W B V is nearly lower triangular, for every block B. */
export interface TimeSplitting {
  readonly test: number[][];
  readonly trial: number[][];
}

/** V changes to values at the instants, and W makes the coupling of spatial terms the identity. */
export function timeSplitting(
  arena: SolverArena,
  { values, coupling }: NonNullable<MultigridHints['time']>,
): TimeSplitting | undefined {
  const trial = arena.inverse(values);
  const test = trial && arena.inverse(product(coupling, trial));
  return trial && test && { test, trial };
}

/**
 * Solves roughly with a submatrix, by one Gauss-Seidel sweep over the instants.
 * For n of them, the n scalar LUs take 1/n² of the whole one's work, and 1/n of its memory.
 */
export function solveByInstants(
  part: Submatrix,
  { test, trial }: TimeSplitting,
  factor: (instant: Blocks) => Solve,
): Solve {
  const { arena, nodeCount, blockSize } = part;
  const functions = transpose(trial);
  const forms = test.flatMap((left, i) =>
    functions.slice(0, i + 1).map((right) => left.flatMap((a) => right.map((b) => a * b))),
  );
  const couplings = part.contract(forms);
  const instants = test.map((weights, i) => ({
    earlier: couplings.splice(0, i),
    solve: factor(couplings.shift()!),
    solution: arena.allocate(nodeCount),
    testWeights: arena.storeNumbers(weights),
    trialWeights: arena.storeNumbers(functions[i]),
  }));
  return (vector) => {
    for (const { earlier, solve, solution, testWeights } of instants) {
      part.combine(vector, testWeights, solution);
      earlier.forEach((coupling, j) =>
        part.subtractProduct(coupling, instants[j].solution, solution),
      );
      solve(solution);
    }
    arena.values.fill(0, vector, vector + nodeCount * blockSize);
    for (const { solution, trialWeights } of instants)
      part.distribute(solution, trialWeights, vector);
  };
}
