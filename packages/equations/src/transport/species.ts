import {
  add,
  cells,
  divide,
  dot,
  inPhase,
  integral,
  norm,
  subtract,
  times,
  type FormContext,
} from '@slabwise/assembly';
import type { Expression, Formula, Phase } from '@slabwise/core';
import { apply, variablesOf } from '@slabwise/expression';
import { checkLength, demand, intrinsicTime, type Terms } from '../terms.js';

/** The coefficients may use `u`, which makes the equation nonlinear. */
export interface SpeciesOptions {
  /** mu, which must not be negative. */
  readonly diffusion: Formula;
  /** w */
  readonly velocity?: readonly Formula[];
  /** c */
  readonly reaction?: Formula;
  /** f. Without it, it is derived from `exact`, or else zero. */
  readonly source?: Formula;
  readonly exact?: Formula;
  /** Without it, it is taken from `exact`, or else zero. A steady nonlinear problem starts from it. */
  readonly initial?: Formula;
  /** Adds streamline upwinding, for layers that the cells do not resolve. */
  readonly supg?: boolean;
}

interface Coefficients {
  readonly mu: Expression;
  readonly w: Expression[];
  readonly c: Expression;
}

/** A scalar that is carried and diffuses in one phase, with its coefficients. */
export interface Species extends FormContext, Coefficients {
  readonly phase: Phase;
  readonly options: SpeciesOptions;
  readonly u: Expression;
  /** The test function, times `scale`. */
  readonly v: Expression;
  readonly scale: Expression;
  readonly exact?: Expression;
  /** The coefficients for another solution than u. */
  at(solution: Expression): Coefficients;
  usesSolution(coefficient: Expression): boolean;
}

/** Declares the field u in a phase. Its equation is multiplied by `scale`. */
export function declareSpecies(
  context: FormContext,
  options: SpeciesOptions,
  phase: Phase = 'inside',
  scale = context.formula(1),
): Species {
  const { field, formula, h, tau, n } = context;
  const velocity = checkLength(options.velocity ?? n.map(() => 0), n.length, ['velocity']);
  const at = (u: Expression): Coefficients => ({
    mu: formula(options.diffusion, { u }),
    w: velocity.map((component) => formula(component, { u })),
    c: formula(options.reaction ?? 0, { u }),
  });
  const weight = (u: Expression): Expression => {
    const { mu, w, c } = at(u);
    return times(
      scale,
      add(norm(mu), divide(times(h, h), tau), times(norm(w), h), times(norm(c), h, h)),
    );
  };
  const exact = options.exact === undefined ? undefined : formula(options.exact);
  const [u, test] = field('u', { phase, initial: options.initial, exact, weight });
  const [symbol] = variablesOf(u);
  const usesSolution = (coefficient: Expression): boolean => variablesOf(coefficient).has(symbol);
  return {
    ...context,
    ...at(u),
    phase,
    options,
    u,
    v: times(scale, test),
    scale,
    exact,
    at,
    usesSolution,
  };
}

/** The integrals over cells. */
export function cellTerms(species: Species, boundaryData: readonly Expression[]): Terms {
  const { options, u, v, mu, w, c, exact, at, scale, formula, grad, div, dt, h, steady } = species;
  const measure = inPhase(species.phase, cells);
  const change = (s: Expression): Expression =>
    add(dt(s), dot(at(s).w, grad(s)), times(at(s).c, s));
  const operator = (s: Expression): Expression =>
    subtract(change(s), div(times(at(s).mu, grad(s))));
  const f =
    options.source === undefined && exact ? operator(exact) : formula(options.source ?? 0, { u });
  // The residual holds du/dt, and with it the jump between slabs, so the term is consistent.
  const upwinding = options.supg
    ? times(intrinsicTime(species, w, mu, c), subtract(operator(u), f), dot(w, grad(v)))
    : 0;
  // The H^2 seminorm counts each mixed derivative once.
  const second = grad(grad(u)).flatMap((row, i) => row.slice(i));

  const isNonlinear = [mu, ...w, c, f, ...boundaryData].some(species.usesSolution);
  const isIdle = steady && options.initial !== undefined && !isNonlinear;
  return {
    residual: [
      integral(
        measure,
        times(subtract(change(u), f), v),
        times(mu, dot(grad(u), grad(v))),
        upwinding,
      ),
    ],
    energy: [
      integral(
        measure,
        times(
          scale,
          at(exact ?? u).mu,
          add(dot(grad(u), grad(u)), times(h, h, dot(second, second))),
        ),
      ),
    ],
    requirements: [
      demand(
        measure,
        apply('>=', mu, 0),
        ['diffusion'],
        species.usesSolution(mu)
          ? 'the diffusion is negative at the u that was found. If u should stay positive, write max(u, 0) for it. Otherwise give a nearer initial, or more slabs.'
          : 'the diffusion is negative. Give a value of zero or more.',
      ),
      {
        measure,
        holds: formula(Number(!isIdle)),
        severity: 'warning',
        message:
          'initial has no effect, because the problem is steady. Add time, or remove initial.',
      },
    ],
  };
}
