import type { Instant } from '@slabwise/fe-spaces';
import { PieceIndex, type PieceTable } from '@slabwise/fe-spaces/internal';
import type { Layout } from './layout.js';
import { instantOf, type Phases } from './phases.js';
import type { State } from './state.js';

/** A slab's unknown functions as plain data, which holds on to no cut and can pass between threads. */
export interface SlabFunctions {
  /** Those at which the pieces were found. */
  readonly times: readonly number[];
  readonly phases: readonly PieceTable[];
  /** For each slot, the DOFs of each piece of its phase. */
  readonly slotToDofs: readonly Int32Array[];
  /** By function, then by slot, then by DOF. */
  readonly values: readonly (readonly Float64Array[])[];
}

export function statesOf(
  functions: SlabFunctions,
  layout: Layout,
  instantAt: (time: number) => Phases,
): State[] {
  const all = functions.times.map(instantAt);
  const indices = functions.phases.map((table, phase) => {
    const instants = all.map((phases): Instant => instantOf(phases, phase));
    return new PieceIndex(layout.mesh, instants, table);
  });
  return functions.values.map((slotToValues) => {
    const slots = layout.byPhase.flatMap((own, phase) =>
      own.slots.map(({ stateIndex, element }) => ({
        active: indices[phase],
        element,
        pieceToDofs: functions.slotToDofs[stateIndex],
        values: slotToValues[stateIndex],
      })),
    );
    return { terms: [{ weight: 1, slots }], initialWeight: 0 };
  });
}
