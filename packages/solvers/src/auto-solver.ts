import { isSlabwiseError, type LinearSolver, type LinearSystem } from '@slabwise/core';
import { directSolver } from './direct/direct-solver.js';
import { gmresSolver } from './iterative/gmres-solver.js';
import { directBytes, multigridBytes } from './memory.js';
import { convectionStrength } from './multigrid/convection.js';
import type { SolverOptions } from './tolerance.js';

/** By dimension: GMRES pays from so many unknowns, if the convection strength is at most so much. */
const RANGES: Readonly<Record<number, readonly { unknowns: number; convection: number }[]>> = {
  2: [{ unknowns: 10_000, convection: 0.5 }],
  3: [
    { unknowns: 3_000, convection: 3 },
    { unknowns: 40_000, convection: 15 },
  ],
};

/** GMRES for a large system of one scalar field whose convection is moderate, and else the LU. */
export function autoSolver(options?: SolverOptions): LinearSolver {
  const direct = directSolver(options);
  const gmres = gmresSolver(options);
  return {
    bytesFor: (size) => Math.min(directBytes(size), multigridBytes(size)),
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
  if (!positions || !multigridHints) return false;
  const rowStart = (node: number): number => starts[node] * blockSize * blockSize;
  return (RANGES[positions.length / nodeCount] ?? []).some(
    ({ unknowns, convection }) =>
      nodeCount * blockSize >= unknowns &&
      convectionStrength(matrix, values, rowStart) <= convection,
  );
}
