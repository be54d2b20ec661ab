import { boundary } from '@slabwise/assembly';
import { inputError, type Formula, type Measure } from '@slabwise/core';

/** Boundary data: a formula, or the word `exact` for what the exact solution has there. */
export type BoundaryData = Formula | 'exact';

/** Give one of `dirichlet`, `neumann` and `robin`. */
export interface BoundaryCondition {
  readonly on: string | readonly string[];
  /** u = g */
  readonly dirichlet?: BoundaryData;
  /** mu du/dn = g */
  readonly neumann?: BoundaryData;
  /** mu du/dn + coefficient u = value */
  readonly robin?: { readonly coefficient: Formula; readonly value: BoundaryData };
}

const KINDS = ['dirichlet', 'neumann', 'robin'] as const;

export interface PlacedCondition extends BoundaryCondition {
  readonly index: number;
  /** Where it holds: on its names, but for those of later conditions. */
  readonly measure: Measure;
}

/** Resolves overlaps in favour of later conditions, and gives zero flux to the boundary that is left. */
export function placeConditions(conditions: readonly BoundaryCondition[]): PlacedCondition[] {
  conditions.forEach((condition, index) => {
    if (KINDS.filter((kind) => condition[kind] !== undefined).length === 1) return;
    throw inputError('give exactly one of dirichlet, neumann and robin.', {
      path: ['boundary', index],
      code: 'equation',
    });
  });
  return [{ on: 'all', neumann: 0 }, ...conditions].map((condition, place) => ({
    ...condition,
    index: place - 1,
    measure: boundary(
      condition.on,
      conditions.slice(place).flatMap(({ on }) => on),
    ),
  }));
}
