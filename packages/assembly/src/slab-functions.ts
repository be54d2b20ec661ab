import { PieceIndex, type Instant, type PieceTable } from '@slabwise/fe-spaces';
import type { Layout } from './layout.js';
import type { State } from './state.js';

/** A slab's unknown functions as plain data, which holds on to no cut and can pass between threads. */
export interface SlabFunctions extends PieceTable {
  /** Those at which the pieces were found. */
  readonly times: readonly number[];
  /** For each slot, the DOFs of each piece. */
  readonly slotToDofs: readonly Int32Array[];
  /** By function, then by slot, then by DOF. */
  readonly values: readonly (readonly Float64Array[])[];
}

export function statesOf(
  functions: SlabFunctions,
  layout: Layout,
  instantAt: (time: number) => Instant,
): State[] {
  const active = new PieceIndex(layout.mesh, functions.times.map(instantAt), functions);
  return functions.values.map((slotToValues) => {
    const slots = layout.slots.map(({ index, element }) => ({
      active,
      element,
      pieceToDofs: functions.slotToDofs[index],
      values: slotToValues[index],
    }));
    return { terms: [{ weight: 1, slots }], initialWeight: 0 };
  });
}
