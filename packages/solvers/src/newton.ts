import { computationError, inputError, isSlabwiseError, type PreparedSolver } from '@slabwise/core';
import { norm } from './vectors.js';

export interface NewtonOptions {
  /** The size of the last correction, relative to the solution. The default is 1e-9. */
  readonly tolerance?: number;
  /** The most corrections. The default is 50. */
  readonly steps?: number;
}

export interface NonlinearSystem {
  /** Minus the residual. It may throw an error with the code `not-finite`. */
  defect(x: Float64Array): Float64Array;
  /** A solver for the residual's Jacobian. The one before has been released. */
  linearise(x: Float64Array): PreparedSolver | Promise<PreparedSolver>;
}

export interface NewtonResult {
  readonly solution: Float64Array;
  readonly steps: number;
  /** Of the linear solver, in all. */
  readonly iterations: number;
}

interface Iterate {
  readonly x: Float64Array;
  readonly defect: Float64Array;
}

const SHORTEST_STEP = 2 ** -20;
/** While corrections shrink by this factor, the Jacobian is kept. */
const QUICK_CONTRACTION = 0.05;
/** A correction this small that does not shrink is the round-off of an ill-conditioned system. */
const ROUND_OFF = 1e-6;
const SHOWN_RESIDUALS = 12;

/**
 * Newton's method with a line search, from the guess that has the least residual. A step must shrink
 * the next correction (Deuflhard's natural monotonicity), so the scaling of the equations does not
 * matter. It throws an error with the code `newton` unless it converges.
 */
export async function newton(
  system: NonlinearSystem,
  guesses: readonly Float64Array[],
  { tolerance = 1e-9, steps: mostSteps = 50 }: NewtonOptions = {},
): Promise<NewtonResult> {
  checkOptions(tolerance, mostSteps);
  let current = bestOf(system, guesses);
  // A solution of zero cannot be met in relative terms.
  const leastSize = ROUND_OFF * norm(current.x);
  const residuals = [norm(current.defect)];
  let solver: PreparedSolver | undefined;
  let iterations = 0;
  const correct = async ({ defect }: Iterate): Promise<Float64Array> => {
    const result = await solver!.solve(defect);
    iterations += result.iterations;
    return result.solution.slice();
  };

  try {
    let kept: Float64Array | undefined;
    for (let steps = 0; steps < mostSteps; steps++) {
      if (residuals.at(-1) === 0) return { solution: current.x, steps, iterations };
      if (!kept) {
        solver?.release?.();
        solver = undefined;
        solver = await system.linearise(current.x);
      }
      const correction = kept ?? (await correct(current));
      const size = Math.max(leastSize, norm(current.x));
      const length = norm(correction);
      const done = (x: Float64Array, last: Float64Array): NewtonResult => ({
        solution: along(x, last, 1),
        steps: steps + 1,
        iterations,
      });
      if (length <= tolerance * size) return done(current.x, correction);

      const found = await search(
        system,
        current,
        correction,
        correct,
        kept || length <= ROUND_OFF * size ? 1 : SHORTEST_STEP,
      );
      if (found) {
        current = found.iterate;
        residuals.push(norm(current.defect));
        if (norm(found.next) <= tolerance * norm(current.x)) return done(current.x, found.next);
      } else if (!kept) {
        if (length <= ROUND_OFF * size) return done(current.x, correction);
        throw failure('no step along its direction is an improvement', residuals);
      }
      kept = found && norm(found.next) <= QUICK_CONTRACTION * length ? found.next : undefined;
    }
    throw failure(`it has taken ${mostSteps} steps`, residuals);
  } catch (error) {
    if (!isSlabwiseError(error) || !['singular', 'not-finite'].includes(error.code ?? ''))
      throw error;
    throw failure(
      `its Jacobian is ${error.code === 'singular' ? 'singular' : 'not finite'}`,
      residuals,
      error.message,
    );
  } finally {
    solver?.release?.();
  }
}

/** Halves the step until the correction that would follow is smaller. */
async function search(
  system: NonlinearSystem,
  { x }: Iterate,
  correction: Float64Array,
  correct: (iterate: Iterate) => Promise<Float64Array>,
  shortest: number,
): Promise<{ iterate: Iterate; next: Float64Array } | undefined> {
  for (let step = 1; step >= shortest; step /= 2) {
    const iterate = attempt(system, along(x, correction, step));
    const next = iterate && (await correct(iterate));
    if (next && norm(next) <= (1 - step / 4) * norm(correction)) return { iterate, next };
  }
  return undefined;
}

/** If the first guess is out of the formulas' range, that is the user's to know. */
function bestOf(system: NonlinearSystem, [x, ...others]: readonly Float64Array[]): Iterate {
  let best = { x, defect: system.defect(x) };
  for (const other of others) {
    const iterate = attempt(system, other);
    if (iterate && norm(iterate.defect) < norm(best.defect)) best = iterate;
  }
  return best;
}

function attempt(system: NonlinearSystem, x: Float64Array): Iterate | undefined {
  try {
    const defect = system.defect(x);
    return Number.isFinite(norm(defect)) ? { x, defect } : undefined;
  } catch (error) {
    if (isSlabwiseError(error) && error.code === 'not-finite') return undefined;
    throw error;
  }
}

function along(x: Float64Array, direction: Float64Array, step: number): Float64Array {
  return x.map((value, k) => value + step * direction[k]);
}

function failure(reason: string, residuals: readonly number[], detail?: string): Error {
  const shown = residuals.map((residual) => residual.toExponential(1));
  if (shown.length > SHOWN_RESIDUALS)
    shown.splice(SHOWN_RESIDUALS / 2, shown.length - SHOWN_RESIDUALS, '...');
  const cause = detail ? `${reason} (${detail.replace(/\.$/, '')})` : reason;
  return computationError(
    `Newton's method did not converge: ${cause}. Its residual history is ${shown.join(', ')}.`,
    { code: 'newton' },
  );
}

function checkOptions(tolerance: number, steps: number): void {
  if (!(tolerance > 0 && tolerance < 1))
    throw inputError('the tolerance must be above 0 and below 1.', {
      path: ['newton', 'tolerance'],
    });
  if (!(Number.isInteger(steps) && steps > 0))
    throw inputError('give a whole number of steps, 1 or more.', { path: ['newton', 'steps'] });
}
