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

/** The tolerance of an iteration, from its guess's relative residual, which is 0 if it has none. */
export type ToleranceRule = (guessResidual: number) => number;

const GUESS_REDUCTION = 1e-6;
const LOOSEST_DEFAULT = 1e-8;

/**
 * A guess from the slab before misses by about as much as the discretisation does, or more, so by
 * default the iteration need only get far below that. A tolerance that is given always holds.
 */
export function toleranceRuleOf(options?: SolverOptions): ToleranceRule {
  const tolerance = toleranceOf(options);
  if (options?.tolerance !== undefined) return () => tolerance;
  return (guessResidual) =>
    Math.max(tolerance, Math.min(GUESS_REDUCTION * guessResidual, LOOSEST_DEFAULT));
}
