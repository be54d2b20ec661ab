import {
  add,
  divide,
  dot,
  inPhase,
  integral,
  max,
  negate,
  nitsche,
  subtract,
  times,
} from '@slabwise/assembly';
import type { Expression, Formula, Measure } from '@slabwise/core';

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
  const { u, v, w, exact, at, formula, grad, n, speed, eulerian } = species;
  const { dirichlet, neumann, robin } = condition;
  const measure = inPhase(species.phase, condition.measure);
  if (dirichlet !== undefined)
    return dirichletTerms(
      species,
      measure,
      dirichlet === 'exact' ? exactFor(condition, exact) : formula(dirichlet),
    );
  const inflow = subtract(speed, dot(w, n));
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

/**
 * Nitsche's method. A coefficient that uses u is also taken at the data, or else any u at which
 * it vanishes would satisfy the condition. The larger diffusion keeps the penalty term monotone in u.
 */
function dirichletTerms(species: Species, measure: Measure, value: Expression): Terms {
  const { u, v, mu, w, scale, exact, at, grad, n, speed, eulerian, usesSolution } = species;
  const given = at(value);
  const diffusion = usesSolution(mu) ? max(mu, given.mu) : mu;
  const entering = negate(dot(w.some(usesSolution) ? divide(add(w, given.w), 2) : w, n));
  // Upwinding lets the data enter where diffusion is small. An Eulerian step does not see the boundary move away from the flow.
  const inflow = max(add(entering, eulerian ? max(speed, 0) : speed), 0);
  return {
    residual: [
      nitsche(measure, {
        trial: u,
        test: v,
        value,
        flux: (s) => times(s === u ? mu : given.mu, dot(grad(s), n)),
        penalty: add(nitschePenalty(species, diffusion), inflow),
      }),
    ],
    energy: [integral(measure, times(scale, nitschePenalty(species, at(exact ?? u).mu), u, u))],
  };
}
