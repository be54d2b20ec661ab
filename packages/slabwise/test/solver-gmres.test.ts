import { expect, test } from 'vitest';
import { transport } from '@slabwise/equations';
import { discontinuousSpace } from '@slabwise/fe-spaces';
import { bulkGhostPenalty, faceGhostPenalty, weakGhostPenalty } from '@slabwise/ghost-penalty';
import { simplexGrid } from '@slabwise/mesh';
import { gmresSolver } from '@slabwise/solvers';
import { bdf, cg, dg } from '@slabwise/time-schemes';
import { allExact, run } from './method-helpers.js';
import { besideDirect, exact, heatInBall } from './solver-helpers.js';

const solver = gmresSolver();
const convective = transport({ diffusion: 1e-6, velocity: [1, 0], exact, boundary: allExact });

test.each([
  ['order 1, coarse', 12, { cells: 24 }],
  ['order 1, fine', 12, { cells: 96, end: 0.02 }],
  ['order 2, coarse', 14, { cells: 16, order: 2, scheme: dg({ order: 2 }) }],
  ['order 2, fine', 14, { cells: 48, order: 2, scheme: dg({ order: 2 }), end: 0.02 }],
  ['order 2, another cut', 14, { cells: 16, order: 2, radius: 0.4375 + 1e-9 }],
  ['order 3', 18, { cells: 14, order: 3, scheme: dg({ order: 4 }) }],
  ['order 5, face', 25, { cells: 8, order: 5, stabilisation: faceGhostPenalty() }],
  ['weak', 14, { cells: 16, order: 2, stabilisation: weakGhostPenalty() }],
  ['bulk', 14, { cells: 16, order: 2, stabilisation: bulkGhostPenalty() }],
  ['bdf', 12, { cells: 40, slabs: 3, scheme: bdf({ order: 2 }) }],
  ['steady', 14, { cells: 24, order: 2, time: undefined, speed: 0 }],
  ['triangles', 18, { cells: 20, order: 2, grid: simplexGrid }],
  ['discontinuous', 40, { cells: 20, space: discontinuousSpace({ order: 1 }) }],
  ['discontinuous, order 3', 40, { cells: 16, space: discontinuousSpace({ order: 3 }) }],
  ['convection', 60, { cells: 32, equation: convective }],
  ['3D', 20, { cells: 12, dimension: 3 }],
  ['3D, order 2', 25, { cells: 9, dimension: 3, order: 2, end: 0.02 }],
  [
    '3D, order 2, face',
    16,
    { cells: 7, dimension: 3, order: 2, stabilisation: faceGhostPenalty() },
  ],
  [
    '3D, weak, cg',
    16,
    {
      cells: 7,
      dimension: 3,
      slabs: 2,
      scheme: cg({ order: 2 }),
      stabilisation: weakGhostPenalty(),
    },
  ],
])('%s: GMRES agrees with the LU within %i iterations', async (_, most, options) => {
  const result = await besideDirect(
    gmresSolver({ tolerance: 1e-10 }),
    heatInBall({ speed: 1, ...options }),
  );
  expect(result.warnings.filter((warning) => warning.includes('GMRES'))).toEqual([]);
  expect(result.iterations).toBeGreaterThan(2);
  expect(result.iterations).toBeLessThanOrEqual(most);
  expect(result.distance).toBeLessThan(options.order > 2 ? 1e-6 : 1e-8);
});

test('the default tolerance saves iterations, and leaves the error as it is', async () => {
  const parts = heatInBall({
    cells: 20,
    order: 2,
    speed: 1,
    slabs: 3,
    report: { errors: ['l2Final'] },
  });
  const eased = await run({ ...parts, solver });
  const strict = await run({ ...parts, solver: gmresSolver({ tolerance: 1e-12 }) });
  expect(eased.steps[2].iterations).toBeLessThan(eased.steps[0].iterations);
  expect(Math.abs(eased.errors.l2Final / strict.errors.l2Final - 1)).toBeLessThan(3e-3);
});

test('a polynomial solution is reproduced', async () => {
  const equation = transport({
    diffusion: 1,
    exact: '(1 + x*x - 2*y)*(1 + t)',
    boundary: allExact,
  });
  const parts = heatInBall({ cells: 24, order: 2, speed: 1, slabs: 3, equation, report: {} });
  expect((await run({ ...parts, solver })).errors.l2Final).toBeLessThan(1e-9);
});

test('a steady problem with only flux conditions is singular', async () => {
  const equation = transport({ diffusion: 1, exact: 'x*x - y*y' });
  const parts = heatInBall({ cells: 24, order: 2, time: undefined, equation });
  await expect(run({ ...parts, solver })).rejects.toMatchObject({ code: 'singular' });
});
