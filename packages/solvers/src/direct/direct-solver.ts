import { inputError, type LinearSolver } from '@slabwise/core';
import type { FrontalArena } from '@slabwise/sparse';
import { singularError } from './errors.js';
import { factorise } from './factorise.js';
import { findFloatingNode } from './null-space.js';
import { solveAndRefine } from './refinement.js';

export interface DirectSolverOptions {
  /** The residual to reach, relative to the right-hand side, in the 2-norm. The default is 1e-10. */
  readonly tolerance?: number;
}

const DEFAULT_TOLERANCE = 1e-10;

/**
 * A sparse LU whose every solve is checked against the matrix, which must not change until
 * `release`. The solver reuses the memory of the factorisations that have been released.
 */
export function directSolver(options: DirectSolverOptions = {}): LinearSolver {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw inputError(`the tolerance must lie between 0 and 1, but it is ${tolerance}.`, {
      path: ['tolerance'],
    });
  }
  const idleArenas: FrontalArena[] = [];
  return {
    prepare(system, warn) {
      const factors = factorise(system, idleArenas);
      const floating = findFloatingNode(system.matrix, factors);
      if (floating >= 0) {
        factors.release();
        throw singularError(system, floating);
      }
      return {
        solve: (rightHandSide) => ({
          solution: solveAndRefine(system, factors, rightHandSide, tolerance, warn),
          iterations: 0,
        }),
        release: factors.release,
      };
    },
  };
}
