import {
  add,
  dot,
  integral,
  max,
  negate,
  nitsche,
  norm,
  subtract,
  times,
  transpose,
} from '@slabwise/assembly';
import type { Expression, Integral, Measure, Requirement } from '@slabwise/core';
import { apply } from '@slabwise/expression';
import { exactFor, type Placed } from '../boundary-conditions.js';
import type { Terms } from '../terms.js';
import { stress, viscousPenalty, type FlowCondition, type Fluid, type Motion } from './fluid.js';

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
  const flux = (s: Expression[]): Expression[] => dot(stress(fluid, s), n);
  const entering = negate(dot(carrier(g), n));
  const inflow = max(add(entering, eulerian ? max(speed, 0) : speed), 0);
  const penalty = viscousPenalty(fluid);
  const restraint = times(add(penalty, inflow), subtract(u, g));
  // With div u = 0, grad u^T n has only derivatives along the wall, so the data give it.
  const twist = times(nu, subtract(dot(transpose(grad(g)), n), times(div(g), n)));
  // The restraint belongs to the discrete flux, and with it the force converges at twice the order.
  const force = subtract(
    restraint,
    add(flux(u), times(-1, fluid.p, n), times(Number(fluid.isUniform), twist)),
  );
  return {
    residual: [
      nitsche(measure, { trial: u, test: v, value: g, flux, penalty: add(penalty, inflow) }),
      integral(measure, negate(times(q, dot(g, n)))),
    ],
    energy: [integral(measure, times(penalty, dot(u, u)))],
    requirements: exact || fluid.steady ? [] : [followsWall(fluid, measure, g)],
    force: force.map((component) => integral(measure, component)),
  };
}

/** A wall's velocity may miss its motion by this share, which is beyond the error of a finite difference. */
const SLIP = 1e-3;

function followsWall({ n, speed, h, tau }: Fluid, measure: Measure, g: Expression[]): Requirement {
  const miss = apply('abs', subtract(dot(g, n), speed));
  const isStill = apply('<=', times(apply('abs', speed), tau), times(SLIP * SLIP, h));
  return {
    measure,
    holds: apply('||', isStill, apply('<=', miss, times(SLIP, add(norm(g), apply('abs', speed))))),
    severity: 'warning',
    message:
      'the boundary moves, and the velocity that dirichlet gives there does not follow it, so fluid passes through. For a solid wall, give its own velocity.',
  };
}

function openTerms(fluid: Fluid, condition: Placed<FlowCondition>): WallTerms {
  const { u, v, p, q, nu, exact, vector, grad, n } = fluid;
  const { measure, index, neumann = n.map(() => 0) } = condition;
  const g =
    neumann === 'exact'
      ? pseudoTraction(fluid, exactFor(condition, exact))
      : vector(neumann, 'boundary', index, 'neumann');
  const traction = add(g, times(nu, dot(transpose(grad(u)), n)));
  const force = negate(traction);
  return {
    residual: [
      integral(
        measure,
        negate(
          add(dot(fluid.isUniform ? g : traction, v), times(p, dot(v, n)), times(q, dot(u, n))),
        ),
      ),
    ],
    force: force.map((component) => integral(measure, component)),
  };
}
