import { aggregation } from '@slabwise/aggregation';
import { transport } from '@slabwise/equations';
import { formula } from '@slabwise/expression';
import { continuousSpace, discontinuousSpace } from '@slabwise/fe-spaces';
import { ball, box, complement, halfspace, levelSet } from '@slabwise/geometry';
import {
  bulkGhostPenalty,
  faceGhostPenalty,
  noStabilisation,
  weakGhostPenalty,
} from '@slabwise/ghost-penalty';
import { cartesianMesh, simplexGrid } from '@slabwise/mesh';
import { bdf, cg, dg } from '@slabwise/time-schemes';
import { describe, expect, test } from 'vitest';
import { allExact, evenTimes, movingCircle, rate, run, unitSquare } from './method-helpers.js';

const stabilisations = {
  aggregation,
  weak: weakGhostPenalty,
  bulk: bulkGhostPenalty,
  face: faceGhostPenalty,
};
const schemes = { dg, cg, bdf };
const settings = [2, 3].flatMap((dimension) =>
  [cartesianMesh, simplexGrid].flatMap((grid) =>
    [continuousSpace, discontinuousSpace].map((family) => ({ dimension, grid, family })),
  ),
);

describe.each(Object.entries(stabilisations))('%s', (name, stabilisation) => {
  // Each pair of methods meets every mesh, dimension and family in turn.
  const turn = Object.keys(stabilisations).indexOf(name);
  const cases = settings.map((setting, k) => ({
    ...setting,
    scheme: Object.keys(schemes)[(k + turn) % 3],
    label: `${setting.grid.name} ${setting.family.name}`,
  }));

  test.each(cases)(
    'reproduces a polynomial with $scheme in $dimension D, $label',
    async ({ dimension, grid, family, scheme }) => {
      const fill = (value) => Array(dimension).fill(value);
      const order = 4 - dimension;
      const { errors } = await run({
        mesh: grid({ min: fill(0), max: fill(1), cells: fill(dimension === 2 ? 6 : 3) }),
        space: family({ order }),
        stabilisation: stabilisation(),
        time: { points: [0, 0.05, 0.09, 0.15], scheme: schemes[scheme]({ order: 2 }) },
        domain: halfspace({ point: fill('0.6 + t/2'), normal: [1, 0.4, 0.2].slice(0, dimension) }),
        equation: transport({
          diffusion: 0.3,
          velocity: fill(1),
          exact: `(1 + x - 2*y)^${order}*(1 + t)`,
          boundary: allExact,
        }),
      });
      expect(errors.l2SpaceTime).toBeLessThan(1e-9);
    },
  );

  test.each([
    ['a box', complement(box({ min: ['0.43 + t/4', -1], max: ['0.44 + t/4', 2] }))],
    ['a level set', levelSet({ function: '0.005^2 - (x - 0.435 - t/4)^2' })],
  ])('lets nothing through %s that moves and is thinner than a cell', async (_, domain) => {
    const { steps } = await run({
      mesh: unitSquare(8),
      domain,
      stabilisation: stabilisation(),
      time: { points: evenTimes(1, 4), scheme: dg() },
      equation: transport({ diffusion: 1, initial: 'sign(x - 0.435)' }),
      report: { integrals: { energy: formula('u^2', ['u']) } },
    });
    expect(steps.at(-1).integrals.energy).toBeCloseTo(0.99, 9);
  });

  test('holds for tiny diffusion and tiny steps', async () => {
    const { errors } = await run({
      order: 2,
      mesh: unitSquare(12),
      domain: ball({ center: ['0.5 + t', 0.5], radius: 1 / 3 + 1e-7 }),
      stabilisation: stabilisation(),
      time: { points: evenTimes(1e-9, 2), scheme: dg() },
      equation: transport({
        diffusion: 1e-12,
        velocity: [1, 0],
        exact: 'sin(x - t + 2*y)',
        boundary: allExact,
      }),
    });
    expect(errors.l2Final).toBeLessThan(2e-4);
  });

  test('survives order 5', async () => {
    const parts = movingCircle(1, 5, dg({ order: 3 }), 16);
    const { errors } = await run({
      ...parts,
      stabilisation: stabilisation(),
      time: { ...parts.time, points: [0, 0.03] },
    });
    expect(errors.l2Final).toBeLessThan(1e-6);
  });
});

test.each([
  [
    'triangles',
    (n) => ({ mesh: simplexGrid({ min: [-0.6, -1], max: [0.6, 1], cells: [12 * n, 20 * n] }) }),
  ],
  ['a discontinuous space', () => ({ space: discontinuousSpace({ order: 2 }) })],
])('order 2 converges with %s', async (_, change) => {
  const errorAt = async (n) => {
    const parts = movingCircle(n, 2);
    return (
      await run({
        ...parts,
        ...change(n),
        time: { ...parts.time, points: evenTimes(0.125, 2 * n) },
      })
    ).errors.l2Final;
  };
  expect(rate(await errorAt(1), await errorAt(2))).toBeGreaterThan(2.7);
});

test('a lower threshold frees unknowns', async () => {
  const [all, some] = [
    await run(movingCircle(1, 1)),
    await run({ ...movingCircle(1, 1), stabilisation: aggregation({ threshold: 0.3 }) }),
  ];
  expect(some.unknownsMax).toBeGreaterThan(all.unknownsMax);
  expect(some.errors.l2Final).toBeLessThan(all.errors.l2Final);
});

test.each([cg, bdf])('none is refused with a strip, and works without one', async (scheme) => {
  const parts = { ...movingCircle(1, 1, scheme()), stabilisation: noStabilisation() };
  await expect(run(parts)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(/strip/),
  });
  expect((await run({ ...parts, domain: ball({ center: [0.01, 0], radius: 0.47 }) })).status).toBe(
    'done',
  );
});

test('bdf warns of long steps with little diffusion, and is accurate with short ones', async () => {
  const inSteps = (slabs) =>
    run({
      order: 2,
      mesh: unitSquare(16),
      domain: ball({ center: ['0.35 + t', 0.5], radius: 0.3 }),
      time: { points: evenTimes(0.3, slabs), scheme: bdf({ order: 2 }) },
      equation: transport({
        diffusion: 1e-8,
        velocity: [1, 0],
        exact: 'sin(x - t + y)',
        boundary: [{ on: 'all', neumann: 'exact' }],
      }),
    });
  expect((await inSteps(4)).warnings).toContainEqual(expect.stringMatching(/unstable.*more slabs/));
  expect(await inSteps(12)).toMatchObject({
    warnings: [],
    errors: { l2Final: expect.closeTo(0, 3) },
  });
});
