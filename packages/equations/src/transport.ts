import {
  add,
  cells,
  defineEquation,
  divide,
  dot,
  faces,
  integral,
  jump,
  max,
  mean,
  negate,
  norm,
  subtract,
  times,
  type FormContext,
} from '@slabwise/assembly';
import {
  inputError,
  type Equation,
  type Expression,
  type Formula,
  type Integral,
  type Requirement,
} from '@slabwise/core';
import { apply } from '@slabwise/expression';
import {
  placeConditions,
  type BoundaryCondition,
  type BoundaryData,
  type PlacedCondition,
} from './boundary-conditions.js';
import { noInflow, shortSteps } from './inflow.js';

export interface TransportOptions {
  /** mu, which must not be negative. */
  readonly diffusion: Formula;
  /** w */
  readonly velocity?: readonly Formula[];
  /** c */
  readonly reaction?: Formula;
  /** f. Without it, it is derived from `exact`, or else zero. */
  readonly source?: Formula;
  readonly exact?: Formula;
  /** Without it, it is taken from `exact`, or else zero. */
  readonly initial?: Formula;
  readonly boundary?: readonly BoundaryCondition[];
}

interface Ingredients extends FormContext {
  readonly u: Expression;
  readonly v: Expression;
  readonly mu: Expression;
  readonly w: Expression[];
  readonly exact?: Expression;
}

interface Terms {
  readonly residual: Integral[];
  readonly energy: Integral[];
  readonly requirements: Requirement[];
}

/** du/dt + w . grad u - div(mu grad u) + c u = f */
export function transport(options: TransportOptions): Equation {
  const conditions = placeConditions(options.boundary ?? []);
  return defineEquation((context) => {
    const { field, formula, grad, div, dt, h, tau, n } = context;
    const mu = formula(options.diffusion);
    const w = (options.velocity ?? n.map(() => 0)).map((component) => formula(component));
    if (w.length !== n.length)
      throw inputError(`give ${n.length} components.`, { path: ['velocity'], code: 'equation' });
    const c = formula(options.reaction ?? 0);
    const exact = options.exact === undefined ? undefined : formula(options.exact);
    const weight = add(mu, divide(times(h, h), tau), times(norm(w), h), times(norm(c), h, h));
    const [u, v] = field('u', { initial: options.initial, exact, weight });

    const change = (s: Expression): Expression => add(dt(s), dot(w, grad(s)), times(c, s));
    const f =
      options.source === undefined && exact
        ? subtract(change(exact), div(times(mu, grad(exact))))
        : formula(options.source ?? 0);
    // The H^2 seminorm counts each mixed derivative once.
    const second = grad(grad(u)).flatMap((row, i) => row.slice(i));
    const inside: Terms = {
      residual: [
        integral(cells, times(subtract(change(u), f), v), times(mu, dot(grad(u), grad(v)))),
      ],
      energy: [
        integral(cells, times(mu, dot(grad(u), grad(u))), times(mu, h, h, dot(second, second))),
      ],
      requirements: [
        {
          measure: cells,
          holds: apply('>=', mu, 0),
          severity: 'error',
          path: ['diffusion'],
          message: 'the diffusion is negative. Give a value of zero or more.',
        },
        {
          measure: cells,
          holds: formula(Number(!context.steady || options.initial === undefined)),
          severity: 'warning',
          message:
            'initial has no effect, because the problem is steady. Add time, or remove initial.',
        },
      ],
    };

    const ingredients = { ...context, u, v, mu, w, exact };
    const all = [
      inside,
      ...(context.continuous ? [] : [faceTerms(ingredients)]),
      ...conditions.map((condition) => boundaryTerms(ingredients, condition)),
    ];
    return {
      residual: all.flatMap((terms) => terms.residual),
      energy: all.flatMap((terms) => terms.energy),
      requirements: all.flatMap((terms) => terms.requirements),
    };
  });
}

/** The paper's choice for Nitsche's method, which serves for interior faces too. */
function penaltyOf({ order, mu, h }: Ingredients): Expression {
  return divide(times(10 * order * (order + 1), mu), h);
}

/** Symmetric interior penalty, with upwinding. */
function faceTerms(ingredients: Ingredients): Terms {
  const { u, v, mu, w, grad, n } = ingredients;
  const meanFlux = (s: Expression): Expression => mean(times(mu, dot(grad(s), n)));
  const penalty = mean(penaltyOf(ingredients));
  const flow = dot(mean(w), n);
  const diffusive = subtract(
    times(penalty, jump(u), jump(v)),
    add(times(meanFlux(u), jump(v)), times(meanFlux(v), jump(u))),
  );
  const convective = times(
    jump(u),
    subtract(times(0.5, apply('abs', flow), jump(v)), times(flow, mean(v))),
  );
  return {
    residual: [integral(faces, diffusive, convective)],
    energy: [integral(faces, times(penalty, jump(u), jump(u)))],
    requirements: [],
  };
}

function boundaryTerms(
  ingredients: Ingredients,
  { measure, index, dirichlet, neumann, robin }: PlacedCondition,
): Terms {
  const { u, v, mu, w, exact, formula, grad, n, speed, eulerian } = ingredients;
  const flux = (s: Expression): Expression => times(mu, dot(grad(s), n));
  const inflow = subtract(speed, dot(w, n));
  // An Eulerian step does not see the boundary move away from the flow.
  const seenInflow = eulerian ? max(inflow, negate(dot(w, n))) : inflow;
  const data = (given: BoundaryData, ofSolution: (s: Expression) => Expression): Expression => {
    if (given !== 'exact') return formula(given);
    if (exact) return ofSolution(exact);
    throw inputError(
      'this condition says "exact", but the problem has no exact solution. Add one, or give a formula.',
      { path: ['boundary', index], code: 'equation' },
    );
  };

  if (dirichlet !== undefined) {
    // Symmetric Nitsche, with upwinding so that the data also enter where diffusion is small.
    const miss = subtract(
      u,
      data(dirichlet, (s) => s),
    );
    const penalty = penaltyOf(ingredients);
    return {
      residual: [
        integral(
          measure,
          times(add(penalty, max(seenInflow, 0)), miss, v),
          negate(times(flux(u), v)),
          negate(times(flux(v), miss)),
        ),
      ],
      energy: [integral(measure, times(penalty, u, u))],
      requirements: [],
    };
  }
  const a = formula(robin?.coefficient ?? 0);
  const g = data(robin?.value ?? neumann!, (s) => add(flux(s), times(a, s)));
  return {
    residual: [integral(measure, times(subtract(times(a, u), g), v))],
    energy: [],
    requirements: [
      noInflow(ingredients, measure, subtract(inflow, times(2, max(a, 0)))),
      ...(eulerian ? [shortSteps(ingredients, measure)] : []),
    ],
  };
}
