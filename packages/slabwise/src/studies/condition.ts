import { directSolver, estimateCondition } from '@slabwise/solvers';
import { slabMatrices, type SlabMatrices } from '@slabwise/time-schemes/internal';
import { LIMITS } from '../limits.js';
import { checkMemory } from '../memory.js';
import type { Problem } from '../problem.js';
import { openProblem } from '../resolve/open-problem.js';
import { resolveSimulation } from '../resolve/simulation.js';
import type { SolveOptions } from '../solve.js';

export type ConditionOptions = Pick<SolveOptions, 'plugins' | 'readFile' | 'memoryLimit'>;

/** In the 1-norm, estimated from below. Null for a matrix that is singular to working precision. */
export interface ConditionNumbers {
  readonly mass: number | null;
  readonly stiffness: number | null;
}

/** The condition numbers of the first slab's matrices, on the free unknowns and with any penalty. */
export function condition(problem: Problem, options: ConditionOptions = {}): ConditionNumbers {
  return conditionNumbers(firstSlab(problem, options));
}

export function conditionNumbers({ mass, stiffness }: SlabMatrices): ConditionNumbers {
  return { mass: estimateCondition(mass()), stiffness: estimateCondition(stiffness()) };
}

/** Checks the problem at once. A matrix is assembled when it is asked for. */
export function firstSlab(problem: Problem, options: ConditionOptions): SlabMatrices {
  const { outline, geometry, explain } = openProblem(problem, options);
  const explained =
    <Result>(work: () => Result) =>
    (): Result => {
      try {
        return work();
      } catch (error) {
        throw explain(error);
      }
    };
  const { mass, stiffness, system } = explained(() => {
    const simulation = resolveSimulation(outline, geometry);
    // The estimate factorises, whichever solver the problem names.
    checkMemory({ ...simulation, solver: directSolver() }, options.memoryLimit ?? LIMITS.memory, {
      solverIsFixed: true,
    });
    return slabMatrices(simulation);
  })();
  return { mass: explained(mass), stiffness: explained(stiffness), system: explained(system) };
}
