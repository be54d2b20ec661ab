import type { LinearSolution, LinearSolver, LinearSystem, Warn } from '@slabwise/core';
import { directBytes } from '../memory.js';
import { toleranceOf, type SolverOptions } from '../tolerance.js';
import { singularError } from './errors.js';
import { factorise } from './factorise.js';
import type { LuMemory } from './lu-memory.js';
import { findFloatingNode } from './null-space.js';
import { solveAndRefine } from './refinement.js';

export interface PreparedDirect {
  solve(rightHandSide: Float64Array): LinearSolution;
  release(): void;
}

/**
 * A sparse LU whose every solve is checked against the matrix, which must not change until
 * `release`. The solver reuses the memory of the factorisations that have been released.
 */
export function directSolver(options?: SolverOptions): LinearSolver {
  const tolerance = toleranceOf(options);
  const idleMemories: LuMemory[] = [];
  return {
    bytesFor: directBytes,
    prepare: (system, warn) => prepareDirect(system, tolerance, warn, idleMemories),
  };
}

export function prepareDirect(
  system: LinearSystem,
  tolerance: number,
  warn: Warn,
  idleMemories?: LuMemory[],
): PreparedDirect {
  const factors = factorise(system, idleMemories);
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
}
