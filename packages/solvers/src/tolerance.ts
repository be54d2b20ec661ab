import { inputError } from '@slabwise/core';

export interface SolverOptions {
  /**
   * The residual to reach, relative to the right-hand side, in the 2-norm. The default is 1e-10,
   * which GMRES eases if it is given a guess, as far as the discretisation's error allows.
   */
  readonly tolerance?: number;
}

export function toleranceOf({ tolerance = 1e-10 }: SolverOptions = {}): number {
  if (tolerance > 0 && tolerance < 1) return tolerance;
  throw inputError(`the tolerance must lie between 0 and 1, but it is ${tolerance}.`, {
    path: ['tolerance'],
  });
}
