import { inputError } from '@slabwise/core';
import type { DiscreteField } from '@slabwise/fe-spaces/internal';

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

/** The same state with one term for each slab. That takes a pass over the DOFs, and pays before a pass over the cells. */
export function collapse({ terms, initialWeight }: State): State {
  const slabs = [...new Set(terms.map(({ slots }) => slots[0].active))];
  const merged = slabs.map((active) => {
    const own = terms.filter(({ slots }) => slots[0].active === active);
    if (own.length === 1) return own[0];
    const slots = own[0].slots.map((field, slot) => {
      const values = new Float64Array(field.values.length);
      for (const term of own) addScaled(values, term.weight, term.slots[slot].values);
      return { ...field, values };
    });
    return { weight: 1, slots };
  });
  return { terms: merged, initialWeight };
}

/** `levels` are the past solutions, latest first. */
export function combinePast(
  weights: readonly number[] | undefined,
  levels: readonly State[],
): State {
  if (weights && weights.length > levels.length) {
    throw inputError(
      `the time scheme uses ${weights.length} past levels where there are ${levels.length}. Raise its memory, or give it a start-up.`,
    );
  }
  return combineStates(weights ?? [], levels);
}

function addScaled(out: Float64Array, weight: number, values: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] += weight * values[k];
}
