import {
  collapse,
  combinePast,
  combineStates,
  guessSolution,
  INITIAL_STATE,
  statesOf,
  type StageState,
  type State,
  type Unknowns,
} from '@slabwise/assembly/internal';
import { isSlabwiseError, type Combination } from '@slabwise/core';
import type { SlabMesh } from '@slabwise/fe-spaces';
import { newton } from '@slabwise/solvers/internal';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import type { History, SlabSolution } from './history.js';
import { slabSystem } from './slab-system.js';

/** Solves a slab by Newton's method, from the solution before it. */
export async function solveNonlinear(
  discretisation: Discretisation,
  slab: PlannedSlab,
  meshes: SlabMesh[],
  history: History,
): Promise<SlabSolution> {
  const { simulation, spaces, log } = discretisation;
  const { index, plan } = slab;
  const levels = history.levels(index);
  const { unknowns, functions } = log.measure('space', () =>
    spaces.unknowns(slab, meshes, levels[0] ?? INITIAL_STATE),
  );
  const assembly = discretisation.assembly(unknowns, plan.stages, slab.step);
  const statesAt = (solution: Float64Array): StageState[] =>
    stageStates(discretisation, slab, unknowns, solution, levels);

  try {
    const { solution, steps, iterations } = await log.measureAsync('solve', () =>
      newton(
        {
          defect: (x) => log.measure('assembly', () => assembly.defect(statesAt(x), x)),
          linearise(x) {
            const system = log.measure('assembly', () =>
              slabSystem(discretisation, slab, unknowns, assembly, statesAt(x)),
            );
            return simulation.solver.prepare(system, log.warn);
          },
        },
        firstGuesses(slab, history).map((states) => guessSolution(unknowns, states)),
        simulation.newton,
      ),
    );
    log.measure('assembly', () => assembly.check(statesAt(solution)));
    log.record({ newtonSteps: steps });
    return {
      index,
      functions: functions(solution),
      unknownCount: solution.length,
      iterations,
      newtonSteps: steps,
      pieceToRoot: unknowns.pieceToRoot,
    };
  } catch (error) {
    throw withCure(error, slab);
  }
}

/** The fields at each stage, for some free values of the slab. */
export function stageStates(
  { layout, timeline }: Discretisation,
  { plan }: PlannedSlab,
  unknowns: Unknowns,
  solution: Float64Array,
  levels: readonly State[],
): StageState[] {
  const own = statesOf(unknowns.functions(solution), layout, (time) => timeline.at(time));
  const combine = ({ unknowns: weights, past }: Combination): State =>
    collapse(combineStates([1, ...weights], [combinePast(past, levels), ...own]));
  return plan.stages.map(({ value, rate }) => ({ value: combine(value), rate: combine(rate) }));
}

/** The last value held still, which is safe; and the last slab continued in time, which is often nearer. */
function firstGuesses({ index, plan }: PlannedSlab, history: History): State[][] {
  const before = history.levels(index)[0] ?? INITIAL_STATE;
  const still = plan.stages[0].test.map(() => before);
  return index > 0 && plan.nodes ? [still, plan.nodes.map(history.slab(index - 1).at)] : [still];
}

function withCure(error: unknown, { step }: PlannedSlab): unknown {
  if (!isSlabwiseError(error) || error.code !== 'newton') return error;
  const cure =
    step === Infinity
      ? 'Give a nearer first guess as initial, add time and march to the steady state, or weaken the nonlinear term. A solution may also not exist.'
      : 'Use more slabs, or smoother coefficients. The solution may also blow up here.';
  return Object.assign(error, { message: `${error.message} ${cure}` });
}
