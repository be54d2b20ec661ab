import { isSlabwiseError, type LinearSolver, type LinearSystem } from '@slabwise/core';
import { directSolver } from './direct/direct-solver.js';
import { GmresMethod } from './iterative/gmres-solver.js';
import { directBytes, multigridBytes } from './memory.js';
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
  const gmres = new GmresMethod(options);
  return {
    bytesFor: (size) =>
      Math.min(
        directBytes(size),
        (size.components ?? [1]).join() === '1' ? multigridBytes(size) : Infinity,
      ),
    prepare(system, warn) {
      const limit = convectionLimit(system);
      const iterative = limit === undefined ? undefined : gmres.prepareWithin(limit, system, warn);
      if (iterative) return iterative;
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

/** Gives nothing if GMRES does not pay at any strength. */
function convectionLimit({ matrix, positions, multigridHints }: LinearSystem): number | undefined {
  const { nodeCount, blockSize } = matrix;
  if (!positions || !multigridHints) return undefined;
  const ranges = RANGES[positions.length / nodeCount];
  return ranges?.findLast(({ unknowns }) => nodeCount * blockSize >= unknowns)?.convection;
}
