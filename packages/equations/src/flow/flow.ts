import {
  add,
  cells,
  defineEquation,
  divide,
  dot,
  faces,
  inner,
  integral,
  jump,
  mean,
  negate,
  subtract,
  times,
} from '@slabwise/assembly';
import type { Equation, Expression } from '@slabwise/core';
import { apply } from '@slabwise/expression';
import { placeConditions } from '../boundary-conditions.js';
import { demand, intrinsicTime, joinTerms, type Terms } from '../terms.js';
import {
  declareFluid,
  lowerOrderTerms,
  momentum,
  stress,
  viscousPenalty,
  type FlowOptions,
  type Fluid,
} from './fluid.js';
import { wallTerms } from './wall-terms.js';

export interface NavierStokesOptions extends FlowOptions {
  /** Adds streamline upwinding, for Reynolds numbers that the cells do not resolve. */
  readonly supg?: boolean;
}

/** du/dt - div(nu (grad u + grad u^T)) + grad p = f, and div u = 0. */
export function stokes(options: FlowOptions): Equation {
  return flow(options, false);
}

/** The same with (u . grad) u. */
export function navierStokes(options: NavierStokesOptions): Equation {
  return flow(options, true);
}

function flow(options: NavierStokesOptions, inertia: boolean): Equation {
  const conditions = placeConditions(options.boundary ?? [], ['dirichlet', 'neumann'], {
    on: 'all',
  });
  const outflows = conditions
    .filter(({ dirichlet }) => dirichlet === undefined)
    .map(({ measure }) => measure);
  return defineEquation((context) => {
    const fluid = declareFluid(context, options, inertia, outflows);
    const walls = conditions.map((condition) => wallTerms(fluid, condition));
    return {
      ...joinTerms(cellTerms(fluid, options), faceTerms(fluid), ...walls),
      force: context.n.map((_, axis) => walls.map(({ force }) => force[axis])),
    };
  });
}

/**
 * The pressure is not integrated by parts, so a constant one does nothing however the cuts are
 * integrated. Testing the residual with grad q keeps the pair stable on aggregates of any shape.
 */
function cellTerms(fluid: Fluid, { source, supg }: NavierStokesOptions): Terms {
  const { u, v, q, nu, exact, carrier, vector, grad, div, order, h, tau, n } = fluid;
  const f = !source && exact ? momentum(fluid, exact) : vector(source ?? n.map(() => 0), 'source');
  const tested = subtract(times(supg ? 1 : 0, dot(grad(v), carrier(u))), grad(q));
  const delta = intrinsicTime(fluid, carrier(u), nu, divide(2, tau));
  return {
    residual: [
      integral(
        cells,
        dot(subtract(lowerOrderTerms(fluid, fluid), f), v),
        inner(stress(fluid, u), grad(v)),
        dot(u, grad(q)),
        // Where the flow is fast, a penalty on div u keeps errors in the pressure out of the velocity.
        supg ? divide(times(h, h, div(u), div(v)), times(4 * order ** 2, delta)) : 0,
        times(delta, dot(subtract(momentum(fluid, fluid), f), tested)),
      ),
    ],
    energy: [integral(cells, times(nu, inner(grad(u), grad(u))))],
    requirements: [
      demand(
        cells,
        apply('>', nu, 0),
        ['viscosity'],
        'the viscosity is not positive. Give a value above zero.',
      ),
      {
        measure: cells,
        holds: fluid.formula(Number(!fluid.undamped)),
        severity: 'warning',
        message:
          'this time scheme does not damp errors in the pressure, so pressures and forces do not converge. Use dg or bdf.',
      },
    ],
  };
}

/** Symmetric interior penalty with upwinding, and a penalty on the pressure's jumps. A continuous space needs none. */
function faceTerms(fluid: Fluid): Terms {
  if (fluid.continuous) return {};
  const { u, v, p, q, nu, carrier, n, h, tau } = fluid;
  const meanFlux = (s: Expression[]): Expression[] => mean(dot(stress(fluid, s), n));
  const penalty = mean(viscousPenalty(fluid));
  const through = dot(mean(carrier(u)), n);
  const leak = divide(mean(intrinsicTime(fluid, carrier(u), nu, divide(2, tau))), h);
  return {
    residual: [
      integral(
        faces,
        times(add(penalty, times(0.5, apply('abs', through))), dot(jump(u), jump(v))),
        negate(
          add(
            dot(meanFlux(u), jump(v)),
            dot(meanFlux(v), jump(u)),
            times(through, dot(jump(u), mean(v))),
          ),
        ),
        negate(
          add(
            times(jump(p), dot(mean(v), n)),
            times(jump(q), dot(mean(u), n)),
            times(leak, jump(p), jump(q)),
          ),
        ),
      ),
    ],
    energy: [integral(faces, times(penalty, dot(jump(u), jump(u))))],
  };
}
