import { guessSolution } from '@slabwise/assembly/internal';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import type { History, SlabSolution } from './history.js';
import { solveNonlinear } from './nonlinear-slab.js';
import { slabSystem } from './slab-system.js';

export interface PreparedSlab {
  /** Call it once, when the history is ready for this slab. */
  solve(history: History): Promise<SlabSolution>;
  release(): void;
}

/** Does all the work of a slab that does not depend on the past: cutting, and if it is linear, assembling and factorising. */
export async function prepareSlab(
  discretisation: Discretisation,
  slab: PlannedSlab,
): Promise<PreparedSlab> {
  const { simulation, spaces, assembler, log } = discretisation;
  if (!assembler.isLinear) {
    const meshes = log.measure('space', () => spaces.meshes(slab));
    return {
      solve: (history) => solveNonlinear(discretisation, slab, meshes, history),
      release() {},
    };
  }
  const { index, plan } = slab;
  const { unknowns, functions } = log.measure('space', () => spaces.unknowns(slab));
  const assembly = log.measure('assembly', () =>
    discretisation.assembly(unknowns, plan.stages, slab.step),
  );
  const system = log.measure('assembly', () =>
    slabSystem(discretisation, slab, unknowns, assembly),
  );
  const load = log.measure('assembly', assembly.load);
  const solver = await log.measureAsync('solve', () => simulation.solver.prepare(system, log.warn));

  const guess = (history: History): Float64Array | undefined => {
    const before = index > 0 ? history.slab(index - 1) : undefined;
    // A direct solver has no use for one.
    return plan.nodes && before?.iterations
      ? guessSolution(unknowns, plan.nodes.map(before.at))
      : undefined;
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
          functions: functions(solution),
          unknownCount: solution.length,
          iterations,
          pieceToRoot: unknowns.pieceToRoot,
        };
      });
    },
    release: () => solver.release?.(),
  };
}
