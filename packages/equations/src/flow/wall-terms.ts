import {
  add,
  dot,
  integral,
  max,
  negate,
  nitsche,
  subtract,
  times,
  transpose,
} from '@slabwise/assembly';
import type { Expression, Integral } from '@slabwise/core';
import { exactFor, type Placed } from '../boundary-conditions.js';
import { nitschePenalty, type Terms } from '../terms.js';
import type { FlowCondition, Fluid, Motion } from './fluid.js';

export interface WallTerms extends Terms {
  /** The force of the fluid on this boundary, by axis. */
  readonly force: readonly Integral[];
}

export function wallTerms(fluid: Fluid, condition: Placed<FlowCondition>): WallTerms {
  return (condition.dirichlet === undefined ? openTerms : closedTerms)(fluid, condition);
}

/** nu du/dn - p n */
function pseudoTraction({ nu, grad, n }: Fluid, { u, p }: Motion): Expression[] {
  return subtract(times(nu, dot(grad(u), n)), times(p, n));
}

/** Symmetric Nitsche, with upwinding where the fluid enters. */
function closedTerms(fluid: Fluid, condition: Placed<FlowCondition>): WallTerms {
  const { u, v, q, nu, exact, carrier, vector, grad, div, n, speed, eulerian } = fluid;
  const { measure, index, dirichlet } = condition;
  const g =
    dirichlet === 'exact'
      ? exactFor(condition, exact).u
      : vector(dirichlet!, 'boundary', index, 'dirichlet');
  const flux = (s: Expression[]): Expression[] => times(nu, dot(grad(s), n));
  const entering = negate(dot(carrier(g), n));
  const inflow = max(add(entering, eulerian ? max(speed, 0) : speed), 0);
  const penalty = nitschePenalty(fluid, nu);
  const restraint = times(add(penalty, inflow), subtract(u, g));
  // With div u = 0, grad u^T n has only derivatives along the wall, so the data give it.
  const twist = times(nu, subtract(dot(transpose(grad(g)), n), times(div(g), n)));
  // The restraint belongs to the discrete flux, and with it the force converges at twice the order.
  const force = subtract(restraint, add(pseudoTraction(fluid, fluid), twist));
  return {
    residual: [
      nitsche(measure, { trial: u, test: v, value: g, flux, penalty: add(penalty, inflow) }),
      integral(measure, negate(times(q, dot(g, n)))),
    ],
    energy: [integral(measure, times(penalty, dot(u, u)))],
    force: force.map((component) => integral(measure, component)),
  };
}

function openTerms(fluid: Fluid, condition: Placed<FlowCondition>): WallTerms {
  const { u, v, p, q, nu, exact, vector, grad, n } = fluid;
  const { measure, index, neumann = n.map(() => 0) } = condition;
  const g =
    neumann === 'exact'
      ? pseudoTraction(fluid, exactFor(condition, exact))
      : vector(neumann, 'boundary', index, 'neumann');
  const force = negate(add(g, times(nu, dot(transpose(grad(u)), n))));
  return {
    residual: [integral(measure, negate(add(dot(g, v), times(p, dot(v, n)), times(q, dot(u, n)))))],
    force: force.map((component) => integral(measure, component)),
  };
}
