import { inputError } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import { addNodalValues, type DiscreteField, type Place } from '@slabwise/fe-spaces/internal';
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

/** Work space for a state and its rate on each layout. */
export class LocalStates {
  private readonly layoutToPair = new Map<Layout, Record<'value' | 'rate', LocalState>>();

  on(layout: Layout): Record<'value' | 'rate', LocalState> {
    let pair = this.layoutToPair.get(layout);
    if (!pair)
      this.layoutToPair.set(
        layout,
        (pair = { value: new LocalState(layout), rate: new LocalState(layout) }),
      );
    return pair;
  }
}

/** The nodal values of a state on some cells, as [node][cell]. */
export class LocalState {
  readonly nodal: Float64Array;
  initialWeight = 0;
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
    this.nodal = new Float64Array(layout.size * layout.capacity);
  }

  /** On one place for each side. */
  gather(state: State, places: readonly Place[]): void {
    const { slots, size } = this.layout;
    this.clear(state, size);
    for (const term of state.terms) {
      for (const { stateIndex, offset, side } of slots) {
        addNodalValues(term.slots[stateIndex], places[side], term.weight, this.nodal, offset, 1);
      }
    }
  }

  gatherWhole(state: State, instant: Instant, cells: Int32Array): void {
    const place = { instant, cell: 0, part: 0 };
    this.clear(state, this.layout.size * cells.length);
    for (const term of state.terms) {
      for (const { stateIndex, offset } of this.layout.slots) {
        for (let k = 0; k < cells.length; k++) {
          place.cell = cells[k];
          addNodalValues(
            term.slots[stateIndex],
            place,
            term.weight,
            this.nodal,
            offset * cells.length + k,
            cells.length,
          );
        }
      }
    }
  }

  private clear(state: State, length: number): void {
    this.initialWeight = state.initialWeight;
    for (let i = 0; i < length; i++) this.nodal[i] = 0;
  }
}
