import {
  add,
  divide,
  inner,
  times,
  type FormContext,
  type Scalar,
  type Vector,
} from '@slabwise/assembly';
import {
  inputError,
  type Expression,
  type Integral,
  type Measure,
  type Path,
  type Requirement,
} from '@slabwise/core';
import { apply } from '@slabwise/expression';

/** A share of a weak form. */
export interface Terms {
  readonly residual?: readonly Integral[];
  readonly energy?: readonly Integral[];
  readonly requirements?: readonly Requirement[];
}

export function joinTerms(...all: readonly Terms[]): Required<Terms> {
  return {
    residual: all.flatMap((terms) => terms.residual ?? []),
    energy: all.flatMap((terms) => terms.energy ?? []),
    requirements: all.flatMap((terms) => terms.requirements ?? []),
  };
}

/** The paper's choice for Nitsche's method, which serves for faces and the interface too. */
export function nitschePenalty({ order, h }: FormContext, diffusion: Scalar): Expression {
  return divide(times(10 * order * (order + 1), diffusion), h);
}

/** Keeps a time scale finite where nothing flows or diffuses. Its cube does not underflow. */
const LEAST_SQUARED_RATE = 1e-100;

/**
 * The factor of a residual-based stabilisation: about the time in which the flow, the diffusion or
 * a decay `rate` acts between two nodes. It is smooth in all three, as Newton's method needs.
 */
export function intrinsicTime(
  { order, h }: FormContext,
  velocity: Vector,
  diffusion: Scalar,
  rate: Scalar,
): Expression {
  const rates = [
    ...times(divide(2 * order, h), velocity),
    divide(times(12 * order ** 3, diffusion), times(h, h)),
    rate,
  ];
  return divide(1, apply('sqrt', add(inner(rates, rates), LEAST_SQUARED_RATE)));
}

export function demand(
  measure: Measure,
  holds: Expression,
  path: Path,
  message: string,
): Requirement {
  return { measure, holds, path, message, severity: 'error' };
}

/** An error in an equation's options. */
export function refusal(path: Path, message: string): Error {
  return inputError(message, { path, code: 'equation' });
}

export function checkLength<List extends readonly unknown[]>(
  list: List,
  length: number,
  path: Path,
): List {
  if (Array.isArray(list) && list.length === length) return list;
  throw refusal(path, `give a list of ${length} formulas.`);
}
