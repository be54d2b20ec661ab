import { totalCouplings, type SlabAssembly, type Unknowns } from '@slabwise/assembly/internal';
import type { LinearSystem, MultigridHints, SeparatedSystem, SparseMatrix } from '@slabwise/core';
import type { Discretisation, PlannedSlab } from './discretisation.js';
import { hintsForMultigrid } from './multigrid-hints.js';

/** A slab's linear system, with all that a solver may want to know of it. */
export function assembleSlab(
  discretisation: Discretisation,
  slab: PlannedSlab,
  unknowns: Unknowns,
): { system: LinearSystem; assembly: SlabAssembly } {
  const { simulation } = discretisation;
  const assembly = discretisation.assembly(unknowns, slab.plan.stages, slab.step);
  const matrix = assembly.matrix({ transient: true });

  const separable = simulation.time && !simulation.domain?.moving;
  const separate = separable
    ? (): SeparatedSystem => separated(discretisation, slab, unknowns)
    : undefined;
  const multigridHints =
    discretisation.layout.slots.length === 1 && !unknowns.constraints.modal
      ? (): MultigridHints => hintsForMultigrid(simulation.space, slab, unknowns)
      : undefined;
  const system = { matrix, positions: unknowns.positions(), separate, multigridHints };
  return { system, assembly };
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
