import {
  add,
  cells,
  defineEquation,
  divide,
  dot,
  inPhase,
  integral,
  interfaces,
  max,
  negate,
  norm,
  subtract,
  times,
} from '@slabwise/assembly';
import type { Equation, Expression, Formula } from '@slabwise/core';
import { apply } from '@slabwise/expression';
import { checkLength, demand, joinTerms, nitschePenalty, type Terms } from '../terms.js';
import {
  placeScalarConditions,
  type BoundaryCondition,
  type BoundaryData,
} from './boundary-terms.js';
import { noInflow } from './inflow.js';
import { declareSpecies, type Species } from './species.js';
import { speciesTerms } from './transport.js';

/** Inside the domain and outside it. One value serves both. */
export type Pair<Value = Formula> = Value | readonly [inside: Value, outside: Value];

/** As for `transport`, with a pair where the phases may differ. */
export interface TwoPhaseOptions {
  readonly diffusion: Pair;
  /** henry * u is continuous across the interface. The default is 1. */
  readonly henry?: Pair;
  readonly velocity?: readonly Formula[];
  readonly reaction?: Pair;
  readonly source?: Pair;
  readonly exact?: Pair;
  readonly initial?: Pair;
  readonly supg?: boolean;
  /** On the mesh's walls, for whichever phase touches them. */
  readonly boundary?: readonly BoundaryCondition<Pair<BoundaryData>>[];
}

const PHASES = ['inside', 'outside'] as const;
/** An exact solution may miss the interface conditions by this share, which is beyond round-off. */
const MISMATCH = 1e-6;

/** Transport in the domain and around it. Across the interface, henry * u and the diffusive flux are continuous. */
export function twoPhase(options: TwoPhaseOptions): Equation {
  const sides = PHASES.map((phase, side) => {
    const own = <Value>(pair: Pair<Value>, ...path: (string | number)[]): Value =>
      Array.isArray(pair) ? checkLength(pair, 2, path)[side] : (pair as Value);
    const pick = (key: 'reaction' | 'source' | 'exact' | 'initial'): Formula | undefined =>
      own(options[key], key);
    const boundary = options.boundary?.map(({ on, dirichlet, neumann, robin }, index) => ({
      on,
      dirichlet: own(dirichlet, 'boundary', index, 'dirichlet'),
      neumann: own(neumann, 'boundary', index, 'neumann'),
      robin: robin && { ...robin, value: own(robin.value, 'boundary', index, 'robin', 'value') },
    }));
    return {
      phase,
      henry: own(options.henry ?? 1, 'henry'),
      conditions: placeScalarConditions(boundary),
      diffusion: own(options.diffusion, 'diffusion'),
      velocity: options.velocity,
      supg: options.supg,
      reaction: pick('reaction'),
      source: pick('source'),
      exact: pick('exact'),
      initial: pick('initial'),
    };
  });
  return defineEquation((context) => {
    // Scaled by henry, the form is symmetric and its fluxes across the interface cancel.
    const both = sides.map((side) =>
      declareSpecies(context, side, side.phase, context.formula(side.henry)),
    );
    const positive = both.map(({ phase, scale }) =>
      demand(
        inPhase(phase, cells),
        apply('>', scale, 0),
        ['henry'],
        'henry is not positive. Give a value above zero.',
      ),
    );
    return joinTerms(
      { requirements: positive },
      ...both.map((species, side) => speciesTerms(species, sides[side].conditions)),
      interfaceTerms(both[0], both[1]),
    );
  });
}

/**
 * Nitsche's method. The mean flux leans to the phase that diffuses less, and the penalty takes the
 * harmonic mean, so neither depends on the contrast. Each phase's stabilisation controls its own flux.
 */
function interfaceTerms(inside: Species, outside: Species): Terms {
  const { n, speed, grad, eulerian, w } = inside;
  const [kIn, kOut] = [inside, outside].map(({ mu, scale }) => divide(mu, scale));
  // Half the harmonic mean. The floor keeps it zero where nothing diffuses.
  const conductance = divide(times(kIn, kOut), max(add(kIn, kOut), 1e-150));
  const flux = (a: Expression, b: Expression): Expression =>
    times(
      conductance,
      add(times(inside.scale, dot(grad(a), n)), times(outside.scale, dot(grad(b), n))),
    );
  const testFlux = times(conductance, dot(add(grad(inside.v), grad(outside.v)), n));
  const miss = subtract(times(inside.scale, inside.u), times(outside.scale, outside.u));
  const testJump = subtract(inside.v, outside.v);
  const penalty = nitschePenalty(inside, times(2, conductance));

  const crossing = subtract(dot(w, n), speed);
  const seen = eulerian ? dot(w, n) : crossing;
  const upwind = subtract(
    divide(times(max(negate(seen), 0), inside.v), inside.scale),
    divide(times(max(seen, 0), outside.v), outside.scale),
  );
  const follows = noInflow(
    inside,
    interfaces,
    times(norm(crossing), apply('!=', inside.scale, outside.scale)),
    'the flow crosses the interface, where u jumps, so mass is not conserved there. Give a velocity that follows the interface.',
  );
  return {
    residual: [
      integral(
        interfaces,
        times(miss, add(times(penalty, testJump), negate(testFlux), upwind)),
        negate(times(flux(inside.u, outside.u), testJump)),
      ),
    ],
    energy: [integral(interfaces, times(energyPenalty(inside, outside), miss, miss))],
    requirements: [follows, ...fitsInterface(inside, outside)],
  };
}

function energyPenalty(...both: Species[]): Expression {
  const [a, b] = both.map(({ at, exact, u, scale }) => divide(at(exact ?? u).mu, scale));
  return nitschePenalty(both[0], apply('min', a, b));
}

/** Errors against an exact solution that breaks the interface conditions would mislead. */
function fitsInterface(...both: Species[]): NonNullable<Terms['requirements']> {
  if (!both.every(({ exact }) => exact)) return [];
  const { grad, n, h } = both[0];
  const values = both.map(({ exact, scale }) => times(scale, exact!));
  const fluxes = both.map(({ exact, at }) => times(at(exact!).mu, grad(exact!)));
  const sizes = both.map(({ exact }) => add(norm(exact!), times(h, norm(grad(exact!)))));
  const agree = (a: Expression, b: Expression, factors: Expression[]): Expression =>
    apply('<=', norm(subtract(a, b)), times(MISMATCH, dot(factors, sizes)));
  return [
    {
      measure: interfaces,
      holds: apply(
        '&&',
        agree(
          values[0],
          values[1],
          both.map(({ scale }) => scale),
        ),
        agree(
          dot(fluxes[0], n),
          dot(fluxes[1], n),
          both.map(({ exact, at }) => divide(at(exact!).mu, h)),
        ),
      ),
      severity: 'warning',
      message:
        'exact is no solution, since henry*u or the diffusive flux jumps across the interface. Correct it, or the errors will not converge.',
    },
  ];
}
