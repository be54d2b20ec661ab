import { guessSolution } from '@slabwise/assembly/internal';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import type { History, SlabSolution } from './history.js';
import { assembleSlab } from './slab-system.js';

export interface PreparedSlab {
  /** Call it once, when the history is ready for this slab. */
  solve(history: History): Promise<SlabSolution>;
  release(): void;
}

/** Does all the work of a slab that does not depend on the past: cutting, assembling and factorising. */
export async function prepareSlab(
  discretisation: Discretisation,
  slab: PlannedSlab,
): Promise<PreparedSlab> {
  const { simulation, layout, log } = discretisation;
  const { index, plan } = slab;
  const unknowns = log.measure('space', () => discretisation.unknowns(slab));
  const { system, assembly } = log.measure('assembly', () =>
    assembleSlab(discretisation, slab, unknowns),
  );
  const load = log.measure('assembly', assembly.load);
  const solver = await log.measureAsync('solve', () => simulation.solver.prepare(system, log.warn));

  const guess = (history: History): Float64Array | undefined => {
    const before = index > 0 ? history.slab(index - 1) : undefined;
    // A direct solver has no use for one.
    if (!plan.nodes || !before?.iterations || unknowns.constraints.modal) return undefined;
    return guessSolution(layout, unknowns, plan.nodes.map(before.at));
  };

  return {
    async solve(history) {
      const rightHandSide = log.measure('assembly', () =>
        assembly.addMemory(history.levels(index), load),
      );
      return log.measureAsync('solve', async () => {
        const { solution, iterations } = await solver.solve(rightHandSide, guess(history));
        return {
          index,
          functions: unknowns.functions(solution, system.matrix.blockSize),
          unknownCount: solution.length,
          iterations,
        };
      });
    },
    release: () => solver.release?.(),
  };
}
