import { toleranceOf, type SolverOptions } from '../tolerance.js';
import type { Progress } from './krylov.js';

export interface StoppingRule {
  /** From the relative residual one step after a guess, which is 0 if there is none. */
  tolerance(firstResidual: number): number;
  /** Whether an iteration from a guess of some length may stop short of that. */
  isAccurate(progress: Progress, length: number): boolean;
}

const REDUCTION = 1e-4;
const LOOSEST_DEFAULT = 1e-8;
/** Of the residual after one step, the most that an early stop leaves. */
const EARLY_REDUCTION = 2e-2;
/** Of the mesh's resolution, the largest relative error that an early stop leaves. */
const RESOLUTION_SHARE = 0.25;

/**
 * One step repairs a guess's local faults. What is left of a guess from the slab before follows the
 * discretisation's error, so by default the iteration need only get far below that, and below what
 * the mesh can resolve. A tolerance that is given always holds.
 */
export function stoppingRule(options: SolverOptions | undefined, resolution = 0): StoppingRule {
  const tolerance = toleranceOf(options);
  if (options?.tolerance !== undefined)
    return { tolerance: () => tolerance, isAccurate: () => false };
  return {
    tolerance: (firstResidual) =>
      firstResidual > 0
        ? Math.max(tolerance, Math.min(REDUCTION * firstResidual, LOOSEST_DEFAULT))
        : tolerance,
    isAccurate: (progress, length) =>
      progress.residual <= EARLY_REDUCTION * progress.firstResidual &&
      progress.error() < RESOLUTION_SHARE * resolution * length,
  };
}
