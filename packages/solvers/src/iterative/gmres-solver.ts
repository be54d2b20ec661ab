import {
  computationError,
  isSlabwiseError,
  type LinearSolver,
  type LinearSystem,
  type PreparedSolver,
  type Warn,
} from '@slabwise/core';
import { MultigridArena, type FrontalArena } from '@slabwise/sparse';
import { prepareDirect, type PreparedDirect } from '../direct/direct-solver.js';
import { singularError } from '../direct/errors.js';
import { rightHandSideNorm } from '../direct/refinement.js';
import { multigridBytes } from '../memory.js';
import { multigridCycle } from '../multigrid/cycle.js';
import { Sweeps } from '../multigrid/sweeps.js';
import {
  toleranceOf,
  toleranceRuleOf,
  type SolverOptions,
  type ToleranceRule,
} from '../tolerance.js';
import { findUnanchoredNode } from './floating.js';
import { Iteration } from './iteration.js';

/**
 * GMRES, preconditioned by multigrid. Where that stalls or does not apply, it warns and uses the LU.
 * The matrix must not change until `release`, after which the solver reuses the memory.
 */
export function gmresSolver(options?: SolverOptions): LinearSolver {
  const tolerance = toleranceOf(options);
  const toleranceFor = toleranceRuleOf(options);
  const idleArenas: MultigridArena[] = [];
  const idleFrontalArenas: FrontalArena[] = [];
  return {
    bytesFor: multigridBytes,
    prepare(system, warn) {
      const direct = (): PreparedDirect => prepareDirect(system, tolerance, warn);
      const { matrix, positions } = system;
      const unanchored = findUnanchoredNode(matrix);
      if (unanchored >= 0) return unlessTooLarge(direct, () => singularError(system, unanchored));
      const hints = system.multigridHints?.();
      if (!positions || !hints)
        return fallBack(
          direct,
          'needs a single scalar field, and from order 4 on the bulk or the face penalty',
          warn,
        );

      const arena = idleArenas.pop() ?? new MultigridArena();
      const sweeps = new Sweeps(arena, idleFrontalArenas);
      const release = (): void => {
        sweeps.release();
        arena.reset();
        idleArenas.push(arena);
      };
      try {
        const stored = arena.storeMatrix(matrix);
        if (stored.relaxable) {
          const cycle = multigridCycle(sweeps, stored, positions, hints);
          const iteration = new Iteration(arena, matrix, stored, cycle);
          return withFallback(system, { iteration, release }, direct, toleranceFor, warn);
        }
      } catch (error) {
        // A part of the matrix may be singular though the whole is not. The LU will tell.
        if (!isSlabwiseError(error) || error.code === 'out-of-memory') {
          release();
          throw error;
        }
      }
      release();
      return fallBack(direct, 'met a singular block in its preconditioner', warn);
    },
  };
}

function withFallback(
  system: LinearSystem,
  { iteration, release }: { iteration: Iteration; release: () => void },
  direct: () => PreparedDirect,
  toleranceFor: ToleranceRule,
  warn: Warn,
): PreparedSolver {
  let fallback: PreparedDirect | undefined;
  let released = false;
  return {
    solve(rightHandSide, guess) {
      if (released) throw new Error('this solver has been released.');
      const size = system.matrix.nodeCount * system.matrix.blockSize;
      for (const { length } of [rightHandSide, guess ?? rightHandSide]) {
        if (length !== size) throw new RangeError(`a vector has ${length} entries, not ${size}.`);
      }
      if (fallback) return fallback.solve(rightHandSide);
      const scale = rightHandSideNorm(system, rightHandSide);
      if (scale === 0) return { solution: new Float64Array(size), iterations: 0 };
      const outcome = iteration.run(rightHandSide, scale, toleranceFor, guess);
      const { solution, iterations, residual } = outcome;
      if (solution) return { solution, iterations };
      const trouble = Number.isFinite(residual)
        ? `stalled at a relative residual of ${residual.toExponential(1)} after ${iterations} iterations`
        : 'diverged';
      fallback = fallBack(direct, trouble, warn);
      return { solution: fallback.solve(rightHandSide).solution, iterations };
    },
    release() {
      if (!released) release();
      released = true;
      fallback?.release();
    },
  };
}

function fallBack(direct: () => PreparedDirect, trouble: string, warn: Warn): PreparedDirect {
  const prepared = unlessTooLarge(direct, () =>
    computationError(
      `GMRES ${trouble}, and the system is too large for the direct solver. Use fewer cells. ` +
        'If convection is strong or the boundary moves fast, more slabs help too.',
      { code: 'not-converged' },
    ),
  );
  warn(
    'solver-fallback',
    `GMRES ${trouble}, so the direct solver took over. Set solver.method to direct to save the attempt.`,
  );
  return prepared;
}

function unlessTooLarge(direct: () => PreparedDirect, failure: () => Error): PreparedDirect {
  try {
    return direct();
  } catch (error) {
    throw isSlabwiseError(error) && error.code === 'out-of-memory' ? failure() : error;
  }
}
