import { totalCouplings, type State, type Unknowns } from '@slabwise/assembly';
import type { LinearSystem, SeparatedSystem, SparseMatrix } from '@slabwise/core';
import type { Discretisation, PlannedSlab } from './discretisation.js';

/** A slab's linear system, with all that a solver may want to know of it. */
export function assembleSlab(
  discretisation: Discretisation,
  slab: PlannedSlab,
  unknowns: Unknowns,
  levels: readonly State[],
): { system: LinearSystem; rightHandSide: Float64Array } {
  const { simulation, assembler, log } = discretisation;
  const stages = slab.plan.stages.map((stage) => discretisation.lookUp(stage, levels));
  const { matrix, rightHandSide } = assembler.assemble(unknowns, stages, slab.step, log.warn);
  const separable = simulation.time && !simulation.domain?.moving;
  const separate = separable
    ? (): SeparatedSystem => separated(discretisation, slab, unknowns)
    : undefined;
  return { system: { matrix, positions: unknowns.positions(), separate }, rightHandSide };
}

function separated(
  discretisation: Discretisation,
  { plan, end, step }: PlannedSlab,
  unknowns: Unknowns,
): SeparatedSystem {
  const spatial = (value: number, rate: number): SparseMatrix => {
    const stage = {
      time: end,
      test: [1],
      value: { unknowns: [value] },
      rate: { unknowns: [rate] },
    };
    return discretisation.assembler.assemble(
      unknowns,
      [discretisation.lookUp(stage, [])],
      step,
      discretisation.log.warn,
    ).matrix;
  };
  return { mass: spatial(0, 1), stiffness: spatial(1, 0), ...totalCouplings(plan.stages) };
}
