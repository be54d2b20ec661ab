import fc from 'fast-check';
import { condition, solve } from 'slabwise';
import { expect, test } from 'vitest';
import {
  allExact,
  finalOnly,
  offsets,
  rates,
  result,
  square,
  stabilisations,
} from './equation-helpers.js';

/** A flat interface at x = cx, with a solution that is linear on each side. */
const layers = ({ at, outer, speed = 0 }) => ({
  let: { cx: `${at} + ${speed}*t`, outer },
  domain: { halfspace: { point: ['cx', 0], normal: [1, 0] } },
  equation: { type: 'two-phase', diffusion: [1, 'outer'], henry: [1.5, 1], velocity: [speed, 0] },
  exact: ['x - cx + y', '(x - cx)/outer + 1.5*y'],
  boundary: allExact,
  report: finalOnly,
});

test('a piecewise linear solution is exact for any cut, contrast and method', async () => {
  await fc.assert(
    fc.asyncProperty(
      offsets,
      fc.constantFrom(1e-3, 1, 1e6),
      stabilisations,
      fc.constantFrom('cube', 'simplex'),
      fc.constantFrom('continuous', 'discontinuous'),
      fc.constantFrom(undefined, 'dg', 'cg', 'bdf'),
      async (offset, outer, stabilisation, shape, family, scheme) => {
        const { errors, warnings } = await result({
          ...layers({ at: 0.5 + offset, outer, speed: scheme ? 0.1 : 0 }),
          mesh: square(6, shape),
          space: { family },
          stabilisation,
          time: scheme && { end: 0.3, slabs: 3, scheme, order: 2 },
        });
        expect(errors.l2Final).toBeLessThan(1e-8 / Math.min(outer, 1));
        expect(warnings).toEqual([]);
      },
    ),
    { numRuns: 12 },
  );
});

test('it is exact in 3D', async () => {
  const { errors } = await result({
    ...layers({ at: 0, outer: 7 }),
    let: { s: 'x + 2*y + 2*z - 2.6' },
    mesh: { min: [0, 0, 0], max: [1, 1, 1], cells: [4, 4, 4] },
    domain: { halfspace: { point: [2.6, 0, 0], normal: [1, 2, 2] } },
    equation: { type: 'two-phase', diffusion: [1, 7], henry: [2, 1] },
    exact: ['s + 1', 's/7 + 2'],
  });
  expect(errors.l2Final).toBeLessThan(1e-10);
});

test('the condition number does not feel a sliver in either phase', async () => {
  const stiffness = async (offset) =>
    (await condition({ ...layers({ at: 0.5 + offset, outer: 100 }), mesh: square(8) })).stiffness;
  const usual = await stiffness(0.06);
  for (const offset of [1e-9, -1e-9]) expect(await stiffness(offset)).toBeLessThan(10 * usual);
});

test.each([1e-6, 1e6])('a round drop has order 3 at a contrast of %d', async (inner) => {
  const found = await rates((n) => ({
    let: { s: 'sin(9*((x - 0.5)^2 + (y - 0.48)^2)) - sin(9*0.3^2)', inner },
    mesh: square(12 * n),
    space: { order: 2 },
    domain: { ball: { center: [0.5, 0.48], radius: 0.3 } },
    equation: { type: 'two-phase', diffusion: ['inner', 1], henry: [1, 3] },
    exact: ['s/inner + 3', 's + 1'],
    boundary: allExact,
  }));
  expect(found.l2Final).toBeGreaterThan(2.6);
});

test('a drop at a wall settles to Henry’s ratio, and keeps the mass', async () => {
  const run = solve({
    mesh: square(8),
    time: { end: 40, slabs: 8 },
    domain: { ball: { center: [0, 0.5], radius: 0.4 } },
    equation: { type: 'two-phase', diffusion: [1, 0.5], henry: [1, 4] },
    initial: [1, 0],
    report: { integrals: { all: 'u', drop: 'u*inside' }, probes: { a: [0.1, 0.5], b: [0.9, 0.5] } },
  });
  let last;
  for await (last of run) expect(last.step.integrals.all).toBeCloseTo(last.step.volume, 8);
  const { probes, integrals, volume } = last.step;
  expect(probes.a / probes.b).toBeCloseTo(4, 6);
  expect(integrals.drop).toBeCloseTo(volume * probes.a, 6);

  const [u, phase] = last.picture().fields;
  expect([u.name, phase.name]).toEqual(['u', 'phase']);
  u.values.forEach((value, k) =>
    expect(value).toBeCloseTo(phase.values[k] ? probes.b : probes.a, 6),
  );
  expect(new Set(phase.values)).toEqual(new Set([0, 1]));
});

test('it says when the data do not suit the interface', async () => {
  const problem = { ...layers({ at: 0.43, outer: 2 }), mesh: square(6) };
  const warned = async (keys) => (await result({ ...problem, ...keys })).warnings.join();
  expect(await warned({ exact: ['x', 'x'] })).toMatch(/exact is no solution/);
  expect(await warned({ equation: { ...problem.equation, velocity: [1, 0] } })).toMatch(
    /flow crosses the interface/,
  );
  await expect(warned({ equation: { ...problem.equation, henry: [1, 0] } })).rejects.toMatchObject({
    path: ['equation', 'henry'],
  });
  await expect(async () =>
    warned({
      domain: { ...problem.domain, name: 'film' },
      boundary: [{ on: 'film', dirichlet: 0 }],
    }),
  ).rejects.toThrow(/between the two phases/);
});
