import { boundary } from '@slabwise/assembly';
import type { Measure } from '@slabwise/core';
import { refusal } from './terms.js';

interface Condition {
  readonly on: string | readonly string[];
}

export type Placed<Given> = Given & {
  readonly index: number;
  /** Where it holds: on its names, but for those of later conditions. */
  readonly measure: Measure;
};

/** Each condition has one of the `kinds`. Later ones win, and the `natural` one holds on what is left. */
export function placeConditions<Given extends Condition>(
  conditions: readonly Given[],
  kinds: readonly (keyof Given & string)[],
  natural: Given,
): Placed<Given>[] {
  conditions.forEach((condition, index) => {
    if (kinds.filter((kind) => condition[kind] !== undefined).length === 1) return;
    throw refusal(
      ['boundary', index],
      `give exactly one of ${kinds.slice(0, -1).join(', ')} and ${kinds.at(-1)}.`,
    );
  });
  return [natural, ...conditions].map((condition, place) => ({
    ...condition,
    index: place - 1,
    measure: boundary(
      condition.on,
      conditions.slice(place).flatMap(({ on }) => on),
    ),
  }));
}

/** The exact solution, for a condition that says `exact`. */
export function exactFor<Solution>(
  { index }: Placed<Condition>,
  exact: Solution | undefined,
): Solution {
  if (exact !== undefined) return exact;
  throw refusal(
    ['boundary', index],
    'this condition says "exact", but the problem has no exact solution. Add one, or give a formula.',
  );
}
