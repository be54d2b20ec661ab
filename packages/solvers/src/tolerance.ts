import { inputError } from '@slabwise/core';

export interface SolverOptions {
  /**
   * The residual to reach, relative to the right-hand side, in the 2-norm. The default is 1e-10,
   * which GMRES eases as far as 1e-8 if it is given a distant guess.
   */
  readonly tolerance?: number;
}

export function toleranceOf({ tolerance = 1e-10 }: SolverOptions = {}): number {
  if (tolerance > 0 && tolerance < 1) return tolerance;
  throw inputError(`the tolerance must lie between 0 and 1, but it is ${tolerance}.`, {
    path: ['tolerance'],
  });
}

/** The tolerance, from the relative residual one step after a guess. That is 0 if there is none. */
export type ToleranceRule = (firstResidual: number) => number;

const REDUCTION = 1e-4;
const LOOSEST_DEFAULT = 1e-8;

/**
 * One step repairs a guess's local faults. What is left of a guess from the slab before follows the
 * discretisation's error, so by default the iteration need only get far below that. A tolerance
 * that is given always holds.
 */
export function toleranceRuleOf(options?: SolverOptions): ToleranceRule {
  const tolerance = toleranceOf(options);
  if (options?.tolerance !== undefined) return () => tolerance;
  return (firstResidual) =>
    firstResidual > 0
      ? Math.max(tolerance, Math.min(REDUCTION * firstResidual, LOOSEST_DEFAULT))
      : tolerance;
}
