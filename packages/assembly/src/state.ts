import { addNodalValues, type DiscreteField, type Place } from '@slabwise/fe-spaces';
import type { Layout } from './layout.js';

/** A value of all fields: a sum of discrete functions, each of any slab, and of the initial formulas. */
export interface State {
  /** Each term has one function per slot. */
  readonly terms: readonly { readonly weight: number; readonly slots: readonly DiscreteField[] }[];
  readonly initialWeight: number;
}

export const ZERO_STATE: State = { terms: [], initialWeight: 0 };
export const INITIAL_STATE: State = { terms: [], initialWeight: 1 };

export function isZeroState(state: State): boolean {
  return state.terms.length === 0 && state.initialWeight === 0;
}

/** The sum of weights[k] * states[k]. A state whose weight is zero is never looked at. */
export function combineStates(weights: readonly number[], states: readonly State[]): State {
  const slotsToWeight = new Map<readonly DiscreteField[], number>();
  let initialWeight = 0;
  weights.forEach((weight, k) => {
    if (weight === 0) return;
    initialWeight += weight * states[k].initialWeight;
    for (const term of states[k].terms) {
      slotsToWeight.set(term.slots, (slotsToWeight.get(term.slots) ?? 0) + weight * term.weight);
    }
  });
  const terms = Array.from(slotsToWeight, ([slots, weight]) => ({ weight, slots }));
  return { terms: terms.filter((term) => term.weight !== 0), initialWeight };
}

/** A state on one part of one cell. */
export class LocalState {
  readonly nodal: Float64Array;
  initialWeight = 0;
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
    this.nodal = new Float64Array(layout.size);
  }

  gather(state: State, place: Place): void {
    const { nodal } = this;
    for (let i = 0; i < nodal.length; i++) nodal[i] = 0;
    this.initialWeight = state.initialWeight;
    for (const { weight, slots } of state.terms) {
      for (const { index, offset } of this.layout.slots)
        addNodalValues(slots[index], place, weight, nodal, offset);
    }
  }
}
