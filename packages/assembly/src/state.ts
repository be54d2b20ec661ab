import { inputError } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import { addNodalValues, type DiscreteField } from '@slabwise/fe-spaces/internal';
import type { Layout } from './layout.js';
import type { PlaceSample } from './samples/sample.js';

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
      for (const term of own)
        addScaled(values, term.weight, term.slots[slot].values, values.length);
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

  /** On the places of a batch of rules. */
  gather(state: State, { places, width }: PlaceSample): void {
    this.clear(state, width);
    for (const { weight, slots } of state.terms) {
      for (const { stateIndex, offset, side } of this.layout.slots) {
        for (let k = 0; k < width; k++)
          addNodalValues(
            slots[stateIndex],
            places[k][side],
            weight,
            this.nodal,
            offset * width + k,
            width,
          );
      }
    }
  }

  gatherWhole(state: State, instant: Instant, cells: Int32Array): void {
    this.clear(state, cells.length);
    for (const { weight, slots } of state.terms) {
      for (const { stateIndex, offset } of this.layout.slots)
        addOnCells(this.nodal, offset * cells.length, weight, slots[stateIndex], instant, cells);
    }
  }

  private clear(state: State, width: number): void {
    this.initialWeight = state.initialWeight;
    this.nodal.fill(0, 0, this.layout.size * width);
  }
}

function addOnCells(
  out: Float64Array,
  first: number,
  weight: number,
  field: DiscreteField,
  instant: Instant,
  cells: Int32Array,
): void {
  const {
    active,
    element: { size },
    pieceToDofs,
    values,
  } = field;
  const isPlain = active.splitCells.size === 0;
  for (let k = 0; k < cells.length; k++) {
    const piece = isPlain ? active.cellToFirstPiece[cells[k]] : -1;
    if (piece < 0)
      addNodalValues(
        field,
        { instant, cell: cells[k], part: 0 },
        weight,
        out,
        first + k,
        cells.length,
      );
    else
      for (let i = 0; i < size; i++)
        out[first + i * cells.length + k] += weight * values[pieceToDofs[piece * size + i]];
  }
}

export function addScaled(
  out: Float64Array,
  weight: number,
  values: Float64Array,
  count: number,
): void {
  for (let k = 0; k < count; k++) out[k] += weight * values[k];
}
