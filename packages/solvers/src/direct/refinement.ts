import { computationError, type LinearSystem, type Warn } from '@slabwise/core';
import { multiply } from '@slabwise/sparse';
import { norm } from '../vectors.js';
import { notFiniteError, placeOf, singularError } from './errors.js';
import type { Factorisation } from './factorise.js';
import { termSizes } from './null-space.js';

const MOST_REFINEMENTS = 10;
/** A step that leaves more than this fraction of the residual is the last. */
const STAGNATION = 0.5;
/** A backward error that round-off in the residual itself accounts for. */
const ROUND_OFF_FLOOR = 100 * Number.EPSILON;
/** A relative residual at that floor is worth a warning from here, */
export const DOUBTFUL_RESIDUAL = 1e-7;
/** and from here it shows that round-off, and not the data, decided the solution. */
const MEANINGLESS_RESIDUAL = 1e-3;

interface Attempt {
  readonly solution: Float64Array;
  readonly residual: Float64Array;
  readonly residualNorm: number;
}

/** Throws if it is not finite. */
export function rightHandSideNorm(system: LinearSystem, rightHandSide: Float64Array): number {
  const dataNorm = norm(rightHandSide);
  if (Number.isFinite(dataNorm)) return dataNorm;
  const row = rightHandSide.findIndex((value) => !Number.isFinite(value));
  throw notFiniteError(system, 'right-hand side', Math.floor(row / system.matrix.blockSize));
}

/** Solves until |b - A x| ≤ tolerance |b|, or as near to that as round-off allows, or throws. */
export function solveAndRefine(
  system: LinearSystem,
  factors: Factorisation,
  rightHandSide: Float64Array,
  tolerance: number,
  warn: Warn,
): Float64Array {
  const { matrix } = system;
  const dataNorm = rightHandSideNorm(system, rightHandSide);
  const attempt = (solution: Float64Array): Attempt => {
    const residual = new Float64Array(solution.length);
    multiply(matrix, solution, residual);
    for (let i = 0; i < residual.length; i++) residual[i] = rightHandSide[i] - residual[i];
    return { solution, residual, residualNorm: norm(residual) };
  };
  let best = attempt(factors.solve(rightHandSide));
  for (let step = 0; step < MOST_REFINEMENTS && best.residualNorm > tolerance * dataNorm; step++) {
    const { solution, residual, residualNorm } = best;
    const refined = attempt(factors.solve(residual).map((change, i) => solution[i] + change));
    if (refined.residualNorm < residualNorm) best = refined;
    if (!(refined.residualNorm < STAGNATION * residualNorm)) break;
  }
  if (!(best.residualNorm <= tolerance * dataNorm)) {
    checkRoundOffFloor(system, factors, rightHandSide, best, tolerance, warn);
  }
  return best.solution;
}

/** Judges a solution that missed the tolerance. It passes if no other could be told from it. */
function checkRoundOffFloor(
  system: LinearSystem,
  factors: Factorisation,
  rightHandSide: Float64Array,
  { solution, residual, residualNorm }: Attempt,
  tolerance: number,
  warn: Warn,
): void {
  const { blockSize } = system.matrix;
  const scaledNorm = (vector: Float64Array): number =>
    norm(vector.map((entry, row) => entry * factors.rowScales[Math.floor(row / blockSize)]));
  // Rows as given or as equilibrated: either way a few large rows may hide the others.
  const ratio = (size: Float64Array): number =>
    Math.min(residualNorm / norm(size), scaledNorm(residual) / scaledNorm(size));
  const relative = ratio(rightHandSide);
  const { node } = factors.smallestPivot;
  const evidence = `the relative residual stays at ${relative.toExponential(1)}`;
  if (!(relative < Math.max(MEANINGLESS_RESIDUAL, tolerance))) {
    throw singularError(system, node, ` (${evidence})`);
  }
  const { point, words } = placeOf(system, node);
  const advice = 'Check the stabilisation of cut cells, or lower the order.';
  if (relative > tolerance && ratio(termSizes(system.matrix)(solution)) > ROUND_OFF_FLOOR) {
    throw computationError(`the direct solver lost accuracy ${words}: ${evidence}. ${advice}`, {
      code: 'not-converged',
      point,
    });
  }
  if (relative > Math.max(DOUBTFUL_RESIDUAL, tolerance)) {
    warn(
      'ill-conditioned',
      `the linear system is nearly singular ${words}: ${evidence}. ${advice}`,
    );
  }
}
