import {
  add,
  divide,
  dot,
  norm,
  negate,
  subtract,
  times,
  transpose,
  type FormContext,
} from '@slabwise/assembly';
import type { Expression, Formula, Measure } from '@slabwise/core';
import { variablesOf } from '@slabwise/expression';
import { checkLength, nitschePenalty } from '../terms.js';

type VectorFormula = readonly Formula[];

/** Give one of `dirichlet` and `neumann`. */
export interface FlowCondition {
  readonly on: string | readonly string[];
  /** u = g */
  readonly dirichlet?: VectorFormula | 'exact';
  /** viscosity du/dn - p n = g */
  readonly neumann?: VectorFormula | 'exact';
}

export interface FlowOptions {
  /** The kinematic viscosity nu, which must be positive. The density is 1. */
  readonly viscosity: Formula;
  /** f. Without it, it is derived from `exact`, or else zero. */
  readonly source?: VectorFormula;
  readonly exact?: { readonly u: VectorFormula; readonly p: Formula };
  /** The velocity. Without it, it is taken from `exact`, or else zero. Steady Navier-Stokes flow starts from it. */
  readonly initial?: VectorFormula | { readonly u: VectorFormula; readonly p?: Formula };
  /** Unlisted boundary is an outflow: viscosity du/dn - p n = 0. */
  readonly boundary?: readonly FlowCondition[];
}

export interface Motion {
  readonly u: Expression[];
  readonly p: Expression;
}

/** The unknowns of a flow, with its data. */
export interface Fluid extends FormContext, Motion {
  readonly v: Expression[];
  readonly q: Expression;
  readonly nu: Expression;
  /** Whether nu is the same everywhere. */
  readonly isUniform: boolean;
  readonly exact?: Motion;
  /** The velocity that carries momentum: itself, or zero for Stokes flow. */
  carrier(velocity: Expression[]): Expression[];
  vector(formulas: VectorFormula, ...path: (string | number)[]): Expression[];
}

/** A pressure's ghost penalty is this share of the inverse of the velocity's. */
const PRESSURE_WEIGHT = 0.1;

/** Taylor-Hood fields, or at order 1 equal ones. `outflows` are the boundaries that fix the pressure's level. */
export function declareFluid(
  context: FormContext,
  options: FlowOptions,
  inertia: boolean,
  outflows: readonly Measure[],
): Fluid {
  const { formula, field, vectorField, dimension, order, h, tau } = context;
  const vector: Fluid['vector'] = (formulas, ...path) =>
    checkLength(formulas, dimension, path).map((entry) => formula(entry));
  const carrier: Fluid['carrier'] = (velocity) => times(Number(inertia), velocity);
  const nu = formula(options.viscosity);
  const exact = options.exact && {
    u: vector(options.exact.u, 'exact', 'u'),
    p: formula(options.exact.p),
  };
  const initial =
    options.initial &&
    vector('u' in options.initial ? options.initial.u : options.initial, 'initial');
  const resistance = (velocity: Expression[]): Expression =>
    add(nu, divide(times(h, h), tau), times(norm(carrier(velocity)), h));

  const [u, v] = vectorField('u', { initial, exact: exact?.u, weight: resistance });
  const [p, q] = field('p', {
    order: Math.max(order - 1, 1),
    initial: options.initial && 'u' in options.initial ? options.initial.p : undefined,
    exact: exact?.p,
    errorName: 'pressure',
    anchors: outflows,
    // The continuity equation is tested with -q, which makes the system symmetric.
    weight: negate(divide(times(PRESSURE_WEIGHT, h, h), resistance(u))),
  });
  return {
    ...context,
    u,
    v,
    p,
    q,
    nu,
    isUniform: [...variablesOf(nu)].every((name) => name === 't'),
    exact,
    carrier,
    vector,
  };
}

/** du/dt + (u . grad) u + grad p */
export function lowerOrderTerms({ carrier, dt, grad }: Fluid, { u, p }: Motion): Expression[] {
  return add(dt(u), dot(grad(u), carrier(u)), grad(p));
}

/** The left side of the momentum equation. */
export function momentum(fluid: Fluid, motion: Motion): Expression[] {
  return subtract(lowerOrderTerms(fluid, motion), fluid.div(stress(fluid, motion.u)));
}

/** The viscous stress. With a uniform viscosity its transposed part has no divergence, and is left out. */
export function stress({ nu, grad, isUniform }: Fluid, velocity: Expression[]): Expression[][] {
  const gradient = grad(velocity);
  return times(nu, isUniform ? gradient : add(gradient, transpose(gradient)));
}

export function viscousPenalty(fluid: Fluid): Expression {
  return nitschePenalty(fluid, times(fluid.isUniform ? 1 : 2, fluid.nu));
}
