import { combinePast, combineStates, type State } from '@slabwise/assembly';
import { formatNumber, isSlabwiseError } from '@slabwise/core';
import type { SlabMesh } from '@slabwise/fe-spaces';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import { assembleSlab } from './slab-system.js';

export interface SolvedSlab extends PlannedSlab {
  readonly slabMesh: SlabMesh;
  readonly unknownCount: number;
  readonly iterations: number;
  /** The solution just before the slab. */
  readonly previous: State;
  at(time: number): State;
}

/** `levels` are the past solutions, latest first. */
export async function solveSlab(
  discretisation: Discretisation,
  slab: PlannedSlab,
  levels: readonly State[],
): Promise<SolvedSlab> {
  const { simulation, log } = discretisation;
  try {
    const unknowns = log.measure('space', () => discretisation.unknowns(slab));
    const { system, rightHandSide } = log.measure('assembly', () =>
      assembleSlab(discretisation, slab, unknowns, levels),
    );

    const stop = log.start('solve');
    const solver = await simulation.solver.prepare(system, log.warn);
    try {
      const { solution, iterations } = await solver.solve(rightHandSide);
      const functions = unknowns.split(solution, system.matrix.blockSize);
      return {
        ...slab,
        slabMesh: unknowns.slabMesh,
        unknownCount: solution.length,
        iterations,
        previous: levels[0],
        at: evaluator(slab, functions, levels),
      };
    } finally {
      solver.release?.();
      stop();
    }
  } catch (error) {
    throw withSlabTimes(error, slab);
  }
}

/** Apart from `solveSlab`, so that the closure does not keep the matrix alive. */
function evaluator(
  { plan }: PlannedSlab,
  functions: readonly State[],
  levels: readonly State[],
): (time: number) => State {
  return (time) => {
    const { unknowns, past } = plan.solution(time);
    return combineStates([...unknowns, 1], [...functions, combinePast(past, levels)]);
  };
}

/** Stabilisations and solvers do not know the time, so their failures get it here. */
export function withSlabTimes(error: unknown, { start, end, step }: PlannedSlab): unknown {
  if (
    !isSlabwiseError(error) ||
    error.kind === 'input' ||
    error.time !== undefined ||
    step === Infinity
  )
    return error;
  const message = `between t = ${formatNumber(start)} and ${formatNumber(end)}, ${error.message}`;
  return Object.assign(error, { message, time: end });
}
