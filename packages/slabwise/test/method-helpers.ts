import { aggregation } from '@slabwise/aggregation';
import { transport } from '@slabwise/equations';
import { continuousSpace } from '@slabwise/fe-spaces';
import { ball } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import { directSolver } from '@slabwise/solvers';
import { dg, march } from '@slabwise/time-schemes';

export const evenTimes = (end, slabs) =>
  Array.from({ length: slabs + 1 }, (_, k) => (end * k) / slabs);
export const unitSquare = (n) => cartesianMesh({ min: [0, 0], max: [1, 1], cells: [n, n] });
export const rate = (coarse, fine) => Math.log2(coarse / fine);
export const allExact = [{ on: 'all', dirichlet: 'exact' }];

const solver = directSolver();

export const simulation = ({ order = 1, ...rest }) => ({
  quadrature: heightFunctionQuadrature(),
  space: continuousSpace({ order }),
  stabilisation: aggregation(),
  solver,
  ...rest,
});

/** The result, with the last slab. */
export async function run(parts) {
  const slabs = march(simulation(parts));
  let last;
  for await (const slab of slabs) last = slab;
  return { ...slabs.summary(), last };
}

/** A disc that carries a radial wave up and down, with zero flux. */
export function movingCircle(refinement, order, scheme = dg({ order }), slabs = 8) {
  const height = 'sin(2*pi*t)/pi';
  return {
    order,
    mesh: cartesianMesh({
      min: [-0.6, -1],
      max: [0.6, 1],
      cells: [12 * refinement, 20 * refinement],
    }),
    time: { points: evenTimes(0.5, slabs * refinement), scheme },
    domain: ball({ center: [0, height], radius: 0.5 }),
    equation: transport({
      diffusion: 1,
      velocity: [0, '2*cos(2*pi*t)'],
      exact: `cos(2*pi*hypot(x, y - ${height}))*sin(pi*t)`,
    }),
  };
}
