import {
  computationError,
  isSlabwiseError,
  type LinearSolver,
  type LinearSystem,
  type PreparedSolver,
  type Warn,
} from '@slabwise/core';
import { SolverArena, StoredMatrix } from '@slabwise/sparse/internal';
import { prepareDirect, type PreparedDirect } from '../direct/direct-solver.js';
import { singularError } from '../direct/errors.js';
import { multigridBytes } from '../memory.js';
import { convectionStrength } from '../multigrid/convection.js';
import { multigridCycle } from '../multigrid/cycle.js';
import { toleranceOf, type SolverOptions } from '../tolerance.js';
import { findUnanchoredNode } from './floating.js';
import { Iteration } from './iteration.js';
import { typicalDiagonal } from './residual-scales.js';
import { stoppingRule, type StoppingRule } from './stopping-rule.js';

/**
 * GMRES, preconditioned by multigrid. Where that stalls or does not apply, it warns and uses the LU.
 * The matrix must not change until `release`, after which the solver reuses the memory.
 */
export function gmresSolver(options?: SolverOptions): LinearSolver {
  const method = new GmresMethod(options);
  return { bytesFor: multigridBytes, prepare: (system, warn) => method.prepare(system, warn) };
}

export class GmresMethod {
  private readonly tolerance: number;
  private readonly idleArenas: SolverArena[] = [];

  constructor(private readonly options?: SolverOptions) {
    this.tolerance = toleranceOf(options);
  }

  prepare(system: LinearSystem, warn: Warn): PreparedSolver {
    return this.prepareWithin(Infinity, system, warn)!;
  }

  /** Gives nothing if the convection strength is above a limit. */
  prepareWithin(limit: number, system: LinearSystem, warn: Warn): PreparedSolver | undefined {
    const direct = (): PreparedDirect => prepareDirect(system, this.tolerance, warn);
    const { matrix, positions, multigridHints } = system;
    const unanchored = findUnanchoredNode(matrix);
    if (unanchored >= 0) return unlessTooLarge(direct, () => singularError(system, unanchored));
    if (!positions || !multigridHints) {
      const needs = 'needs a single scalar field, and from order 4 on the bulk or the face penalty';
      return fallBack(direct, needs, warn);
    }

    const arena = this.idleArenas.pop() ?? new SolverArena();
    const release = (): void => {
      arena.reset();
      this.idleArenas.push(arena);
    };
    try {
      const stored = StoredMatrix.from(arena, matrix);
      const convection = convectionStrength(stored);
      if (limit < Infinity && !(convection <= limit)) {
        release();
        return undefined;
      }
      if (stored.relaxable) {
        const hints = multigridHints.call(system);
        const diagonal = typicalDiagonal(matrix);
        const cycle = multigridCycle(stored, { convection, diagonal }, positions, hints);
        const iteration = new Iteration(system, stored, cycle, diagonal);
        const rule = stoppingRule(this.options, hints.resolution);
        return withFallback(system, { iteration, release }, direct, rule, warn);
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
  }
}

function withFallback(
  system: LinearSystem,
  { iteration, release }: { iteration: Iteration; release: () => void },
  direct: () => PreparedDirect,
  rule: StoppingRule,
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
      const { solution, iterations, residual } = iteration.run(rightHandSide, rule, guess);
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
