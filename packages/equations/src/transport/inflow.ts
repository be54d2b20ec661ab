import { add, divide, dot, negate, norm, times } from '@slabwise/assembly';
import type { Expression, Measure, Requirement } from '@slabwise/core';
import { apply } from '@slabwise/expression';
import type { Species } from './species.js';

/** Inflow below this share of the speeds at play is round-off, or the error of a finite difference. */
const NEGLIGIBLE_INFLOW = 1e-6;

/** The paper's condition w . n_x + n_t >= 0, without which a flux condition gives no energy bound. */
export function noInflow(
  { mu, w, speed, h, tau }: Species,
  measure: Measure,
  inflow: Expression,
  message = 'the flow enters the domain, relative to its boundary, where only a flux is given. Mass is not conserved there, and small diffusion is unstable. Give a dirichlet condition, or a velocity that follows the boundary.',
): Requirement {
  const scale = add(norm(w), apply('abs', speed), divide(mu, h), divide(h, tau));
  return {
    measure,
    holds: apply('<=', inflow, times(NEGLIGIBLE_INFLOW, scale)),
    severity: 'warning',
    message,
  };
}

/** An inflow is felt if it passes this many nodes in a step, and outruns diffusion between nodes by this factor. */
const [MOST_NODES_PER_STEP, MOST_PECLET] = [1.5, 2];

/** To an Eulerian step, a boundary that moves with the flow is an inflow with no data. Short steps or diffusion make up for that. */
export function shortSteps({ mu, w, n, h, tau, order }: Species, measure: Measure): Requirement {
  const inflow = negate(dot(w, n));
  const spacing = divide(h, order);
  const isShort = apply('<=', times(inflow, tau), times(MOST_NODES_PER_STEP, spacing));
  return {
    measure,
    holds: apply('||', isShort, apply('<=', times(inflow, spacing), times(MOST_PECLET, mu))),
    severity: 'warning',
    message:
      'this time scheme may be unstable, since the diffusion is small and the flow passes several nodes in a step. Use more slabs, the dg scheme, or the face penalty.',
  };
}
