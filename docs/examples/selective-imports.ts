// Heat in a travelling disc, with every method passed by value. Nothing is looked up by name, so a
// bundler keeps only these methods.
import assert from 'node:assert/strict';
import { aggregation } from '@slabwise/aggregation';
import { transport } from '@slabwise/equations';
import { continuousSpace } from '@slabwise/fe-spaces';
import { ball } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import { directSolver } from '@slabwise/solvers';
import { dg, march } from '@slabwise/time-schemes';

// The disc's slowest mode is the Bessel function J0(2.4048 r / R), here as its power series.
const [radius, diffusion, firstZero] = [0.4, 0.05, 2.404825557695773];
const square = `(${firstZero / radius / 2})^2 * ((x - 0.5)^2 + (y - 0.5)^2)`;
const mode = [1, 2, 3, 4, 5, 6, 7].reduceRight(
  (rest, k) => `(1 - ${square}/${k * k}*${rest})`,
  '1',
);

const run = march({
  mesh: cartesianMesh({ min: [0, 0], max: [1.5, 1], cells: [30, 20] }),
  domain: ball({ center: ['0.5 + t', 0.5], radius }),
  quadrature: heightFunctionQuadrature(),
  space: continuousSpace({ order: 2 }),
  stabilisation: aggregation(),
  solver: directSolver(),
  time: { points: Array.from({ length: 11 }, (_, k) => k / 20), scheme: dg({ order: 2 }) },
  equation: transport({
    diffusion,
    velocity: [1, 0],
    initial: mode,
    boundary: [{ on: 'all', dirichlet: 0 }],
  }),
});

for await (const slab of run) {
  const centre = slab.value([0.5 + slab.end, 0.5])!;
  const exact = Math.exp(-diffusion * (firstZero / radius) ** 2 * slab.end);
  console.log(`t = ${slab.end.toFixed(2)}: ${centre.toFixed(4)}, exactly ${exact.toFixed(4)}`);
  assert.ok(Math.abs(centre - exact) < 1e-3);
}
