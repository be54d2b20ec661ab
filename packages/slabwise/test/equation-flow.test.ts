import { fileURLToPath } from 'node:url';
import { readProblemFile } from '@slabwise/io/node';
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

const still = { on: 'all', dirichlet: [0, 0] };
const below = (height) => ({ halfspace: { point: [0, height], normal: [0, 1], name: 'lid' } });

test('polynomial flow is exact for any cut and method', async () => {
  await fc.assert(
    fc.asyncProperty(
      offsets,
      stabilisations,
      fc.constantFrom('stokes', 'navier-stokes'),
      fc.constantFrom(undefined, 'dg', 'bdf'),
      fc.constantFrom({ order: 1 }, { order: 2 }, { order: 1, family: 'discontinuous' }),
      fc.constantFrom('cube', 'simplex'),
      async (offset, stabilisation, type, scheme, space, shape) => {
        const { errors } = await result({
          mesh: square(4, shape),
          time: scheme && { end: 0.2, slabs: 3, scheme, order: 2 },
          space,
          domain: below(`${0.75 + offset} - t/5`),
          equation: { type, viscosity: '0.5 + x/4' },
          exact: { u: ['x + 2*y + t', 'x - y'], p: '3 + x - y' },
          initial: scheme ? undefined : [0, 0],
          boundary: allExact,
          stabilisation,
          report: finalOnly,
        });
        expect(errors.l2Final).toBeLessThan(1e-8);
        expect(errors.pressure).toBeLessThan(1e-7);
      },
    ),
    { numRuns: 8 },
  );
});

test.each(['aggregation', 'face'])(
  'with %s, a sliver does not spoil the pair',
  async (stabilisation) => {
    const stiffness = async (offset) => {
      const equation = { type: 'stokes', viscosity: 1 };
      const problem = {
        mesh: square(6),
        space: { order: 2 },
        domain: below(4 / 6 + offset),
        boundary: [still],
      };
      return (await condition({ ...problem, equation, stabilisation })).stiffness;
    };
    expect(await stiffness(1e-10)).toBeLessThan(10 * (await stiffness(0.08)));
  },
);

test.each(['aggregation', 'bulk'])('with %s, a disc has orders 3 and 2', async (stabilisation) => {
  const found = await rates((n) => ({
    mesh: { min: [-1, -1], max: [1, 1], cells: [10 * n, 10 * n] },
    space: { order: 2 },
    domain: { ball: { center: [0.04, 0.03], radius: 0.72 } },
    equation: { type: 'stokes', viscosity: 1 },
    exact: { u: ['sin(pi*x)*cos(pi*y)', '-cos(pi*x)*sin(pi*y)'], p: 'sin(x + 2*y)' },
    boundary: allExact,
    stabilisation,
  }));
  expect(found.l2Final).toBeGreaterThan(2.6);
  expect(found.pressure).toBeGreaterThan(1.6);
});

test('Poiseuille flow has its pressure, drag and energy, and shows every field', async () => {
  const run = solve({
    mesh: square(4),
    space: { order: 2 },
    domain: below(0.6),
    equation: { type: 'navier-stokes', viscosity: 0.1 },
    boundary: [{ on: ['xmin', 'ymin', 'lid'], dirichlet: ['y*(0.6 - y)', 0] }],
    report: {
      forces: ['lid', 'xmax'],
      probes: { in: [0.5, 0.3], out: [0.5, 0.9] },
      integrals: { flux: 'ux', p: 'p' },
    },
  });
  for await (const slab of run) {
    const { forces, probes, integrals } = slab.step;
    const near = (value) => expect.closeTo(value, 8);
    expect(probes).toEqual({ in: { u: [near(0.09), near(0)], p: near(0.1) }, out: null });
    expect(forces).toEqual({ lid: [near(0.06), near(0.1)], xmax: [near(0), near(0)] });
    expect(integrals).toEqual({ flux: near(0.036), p: near(0.06) });
    expect(slab.picture().fields).toMatchObject([
      { name: 'u', components: 2 },
      { name: 'p', components: 1 },
    ]);
  }
});

test('a body in a closed tank feels Archimedes’ force, in 3D', async () => {
  const { steps } = await result({
    mesh: { min: [0, 0, 0], max: [1, 1, 1], cells: [5, 5, 5] },
    domain: {
      complement: { box: { min: [0.35, 0.35, 0.3], max: [0.65, 0.55, 0.7], name: 'body' } },
    },
    equation: { type: 'stokes', viscosity: 1, source: [0, 0, -10] },
    boundary: [{ on: 'all', dirichlet: [0, 0, 0] }],
    report: { forces: 'body', integrals: { p: 'p' } },
  });
  expect(steps[0].forces.body).toEqual([0, 0, 0.24].map((value) => expect.closeTo(value, 8)));
  expect(steps[0].integrals.p).toBeCloseTo(0, 8);
});

test('a viscosity that jumps has its whole stress', async () => {
  const { steps } = await result({
    mesh: { min: [-1, -1], max: [1, 1], cells: [16, 16] },
    space: { order: 2 },
    equation: { type: 'stokes', viscosity: 'y > 0 ? 10 : 1' },
    boundary: [{ on: 'all', dirichlet: ['-x', 'y'] }],
    report: { probes: { a: [0, 0.6], b: [0, -0.6] } },
  });
  expect((steps[0].probes.a.p - steps[0].probes.b.p) / 18).toBeCloseTo(1, 1);
});

test.each([
  ['dg', 0],
  ['dg', 1],
  ['bdf', 2],
])('with %s %d, the force that speeds up a vessel is its mass', async (scheme, order) => {
  const vessel = {
    mesh: square(8),
    time: { end: 0.2, slabs: 4, scheme, order },
    domain: { ball: { center: ['0.5 + t^2/2', 0.5], radius: 0.4 } },
    equation: { type: 'stokes', viscosity: 0.1 },
    report: { forces: 'all' },
  };
  const { steps, warnings } = await result({
    ...vessel,
    boundary: [{ on: 'all', dirichlet: ['t', 0] }],
  });
  expect(steps[3].forces.all[0] / steps[3].volume).toBeCloseTo(-1, 2);
  expect(warnings).toEqual([]);
  expect((await result({ ...vessel, boundary: [still] })).warnings.join()).toMatch(
    /does not follow it/,
  );
});

test('a fluid that turns as a solid exerts no shear', async () => {
  const { steps } = await result({
    mesh: square(4),
    domain: below(0.6),
    equation: { type: 'stokes', viscosity: 1 },
    boundary: [{ on: 'all', dirichlet: ['-y', 'x'] }],
    report: { forces: ['lid'] },
  });
  expect(Math.hypot(...steps[0].forces.lid)).toBeLessThan(1e-10);
});

test('each closed part gets its own level of pressure, and an open one keeps its own', async () => {
  const column = (from) => ({ box: { min: [from, -1], max: [from + 0.28, from > 0.5 ? 2 : 0.9] } });
  const { steps } = await result({
    mesh: square(10),
    domain: { union: [0.01, 0.35, 0.69].map(column) },
    equation: { type: 'stokes', viscosity: 1, source: [0, -1] },
    boundary: [still, { on: 'ymax', neumann: [0, 0] }],
    report: { probes: { a: [0.1, 0.2], b: [0.5, 0.2], c: [0.8, 0.2] } },
  });
  const pressures = Object.values(steps[0].probes).map(({ p }) => p);
  expect(pressures).toEqual([0.25, 0.25, 0.8].map((value) => expect.closeTo(value, 8)));
});

test('it refuses what has no answer, and warns of an unsuitable scheme', async () => {
  const tank = { mesh: square(4), equation: { type: 'stokes', viscosity: 1 }, boundary: [still] };
  const fails = (keys) => expect((async () => result({ ...tank, ...keys }))()).rejects;
  await fails({ boundary: [still, { on: 'xmin', dirichlet: [1, 0] }] }).toThrow(
    /is closed, so as much must flow out as in/,
  );
  await fails({ equation: { type: 'stokes', viscosity: 0 } }).toMatchObject({
    path: ['equation', 'viscosity'],
  });
  await fails({ boundary: [{ on: 'all', dirichlet: 0 }] }).toMatchObject({
    path: ['boundary', 0, 'dirichlet'],
  });
  await fails({
    equation: { diffusion: 1 },
    boundary: [],
    report: { forces: 'all' },
  }).toMatchObject({ path: ['report', 'forces'] });
  const { warnings } = await result({ ...tank, time: { end: 1, slabs: 2, scheme: 'cg' } });
  expect(warnings.join()).toMatch(/does not damp errors in the pressure/);
});

test('the flow past a cylinder has the published drag and pressure drop (DFG 2D-1)', async () => {
  const { value } = await readProblemFile(
    fileURLToPath(new URL('../../../docs/examples/cylinder.yaml', import.meta.url)),
    ['mesh.cells=[110, 21]'],
  );
  const [{ forces, probes }] = (await result(value)).steps;
  const [meanSpeed, diameter] = [0.2, 0.1];
  const drag = (2 * forces.cylinder[0]) / (meanSpeed ** 2 * diameter);
  expect(Math.abs(drag / 5.5795 - 1)).toBeLessThan(0.01);
  expect(Math.abs((probes.front.p - probes.back.p) / 0.1175 - 1)).toBeLessThan(0.03);
});
