import {
  totalCouplings,
  type SlabAssembly,
  type StageState,
  type Unknowns,
} from '@slabwise/assembly/internal';
import type { LinearSystem, MultigridHints, SeparatedSystem, SparseMatrix } from '@slabwise/core';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import { hintsForMultigrid } from './multigrid-hints.js';

/** A slab's linear system, with all that a solver may want to know of it. A nonlinear form needs `states`. */
export function slabSystem(
  discretisation: Discretisation,
  slab: PlannedSlab,
  unknowns: Unknowns,
  assembly: SlabAssembly,
  states?: readonly StageState[],
): LinearSystem {
  const { simulation } = discretisation;
  const matrix = assembly.matrix({ transient: true, states });

  const separable = simulation.time && !simulation.domain?.moving && !states;
  const separate = separable
    ? (): SeparatedSystem => separated(discretisation, slab, unknowns)
    : undefined;
  const multigridHints =
    unknowns.slotToSpace.length === 1 && !unknowns.constraints.modal
      ? (): MultigridHints => hintsForMultigrid(simulation.space, slab, unknowns, matrix)
      : undefined;
  return { matrix, positions: unknowns.positions(), separate, multigridHints };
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
    return discretisation.assembly(unknowns, [stage], step).matrix();
  };
  return { mass: spatial(0, 1), stiffness: spatial(1, 0), ...totalCouplings(plan.stages) };
}
