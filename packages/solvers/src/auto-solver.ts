import { isSlabwiseError, type LinearSolver, type LinearSystem } from '@slabwise/core';
import { directSolver } from './direct/direct-solver.js';
import { gmresSolver } from './iterative/gmres-solver.js';
import { convectionStrength } from './multigrid/convection.js';
import type { SolverOptions } from './tolerance.js';

/** By dimension, where GMRES starts to pay, and the convection strength at which it stops. */
const LIMITS: Readonly<Record<number, { unknowns: number; convection: number }>> = {
  2: { unknowns: 10_000, convection: 0.5 },
  3: { unknowns: 3_000, convection: 2 },
};

/** GMRES for a large system of one scalar field whose convection is moderate, and else the LU. */
export function autoSolver(options?: SolverOptions): LinearSolver {
  const direct = directSolver(options);
  const gmres = gmresSolver(options);
  return {
    prepare(system, warn) {
      if (suitsGmres(system)) return gmres.prepare(system, warn);
      try {
        return direct.prepare(system, warn);
      } catch (error) {
        const tooLarge = isSlabwiseError(error) && error.code === 'out-of-memory';
        if (tooLarge && system.multigridHints) return gmres.prepare(system, warn);
        throw error;
      }
    },
  };
}

function suitsGmres({ matrix, positions, multigridHints }: LinearSystem): boolean {
  const { nodeCount, blockSize, starts, values } = matrix;
  const limits = positions && multigridHints && LIMITS[positions.length / nodeCount];
  if (!limits || nodeCount * blockSize < limits.unknowns) return false;
  const rowStart = (node: number): number => starts[node] * blockSize * blockSize;
  return convectionStrength(matrix, values, rowStart) <= limits.convection;
}
