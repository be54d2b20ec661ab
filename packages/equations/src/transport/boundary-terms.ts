import {
  add,
  dot,
  inPhase,
  integral,
  max,
  negate,
  nitsche,
  subtract,
  times,
} from '@slabwise/assembly';
import type { Expression, Formula } from '@slabwise/core';
import { exactFor, placeConditions, type Placed } from '../boundary-conditions.js';
import { nitschePenalty, type Terms } from '../terms.js';
import { noInflow, shortSteps } from './inflow.js';
import type { Species } from './species.js';

/** Boundary data: a formula, or the word `exact` for what the exact solution has there. */
export type BoundaryData = Formula | 'exact';

/** Give one of `dirichlet`, `neumann` and `robin`. The last two may use `u`. */
export interface BoundaryCondition<Data = BoundaryData> {
  readonly on: string | readonly string[];
  /** u = g */
  readonly dirichlet?: Data;
  /** mu du/dn = g */
  readonly neumann?: Data;
  /** mu du/dn + coefficient u = value */
  readonly robin?: { readonly coefficient: Formula; readonly value: Data };
}

/** Unlisted boundary has zero flux. */
export function placeScalarConditions(
  conditions: readonly BoundaryCondition[] = [],
): Placed<BoundaryCondition>[] {
  return placeConditions(conditions, ['dirichlet', 'neumann', 'robin'], { on: 'all', neumann: 0 });
}

/** The formulas of the flux conditions, which may make a problem nonlinear. */
export function fluxData(
  { formula, u }: Species,
  conditions: readonly BoundaryCondition[],
): Expression[] {
  return conditions
    .flatMap(({ neumann, robin }) => [neumann, robin?.coefficient, robin?.value])
    .filter((data) => data !== undefined && data !== 'exact')
    .map((data) => formula(data!, { u }));
}

export function boundaryTerms(species: Species, condition: Placed<BoundaryCondition>): Terms {
  const { u, v, mu, w, scale, exact, at, formula, grad, n, speed, eulerian } = species;
  const { dirichlet, neumann, robin } = condition;
  const measure = inPhase(species.phase, condition.measure);
  const flux = (s: Expression): Expression => times(mu, dot(grad(s), n));
  const inflow = subtract(speed, dot(w, n));

  if (dirichlet !== undefined) {
    // Upwinding lets the data also enter where diffusion is small.
    const value = dirichlet === 'exact' ? exactFor(condition, exact) : formula(dirichlet);
    // An Eulerian step does not see the boundary move away from the flow.
    const seenInflow = eulerian ? max(inflow, negate(dot(w, n))) : inflow;
    const penalty = add(nitschePenalty(species, mu), max(seenInflow, 0));
    return {
      residual: [nitsche(measure, { trial: u, test: v, value, flux, penalty })],
      energy: [integral(measure, times(scale, nitschePenalty(species, at(exact ?? u).mu), u, u))],
    };
  }
  const a = (s: Expression): Expression => formula(robin?.coefficient ?? 0, { u: s });
  const leftSide = (s: Expression): Expression =>
    add(times(at(s).mu, dot(grad(s), n)), times(a(s), s));
  const given = robin?.value ?? neumann!;
  const g = given === 'exact' ? leftSide(exactFor(condition, exact)) : formula(given, { u });
  return {
    residual: [integral(measure, times(subtract(times(a(u), u), g), v))],
    requirements: [
      noInflow(species, measure, subtract(inflow, times(2, max(a(u), 0)))),
      ...(eulerian ? [shortSteps(species, measure)] : []),
    ],
  };
}
