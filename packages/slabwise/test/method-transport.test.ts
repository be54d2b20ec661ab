import {
  add,
  boundary,
  cells,
  defineEquation,
  dot,
  integral,
  subtract,
  times,
} from '@slabwise/assembly';
import { transport } from '@slabwise/equations';
import { formula } from '@slabwise/expression';
import { ball, box, complement, move, union } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { dg } from '@slabwise/time-schemes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allExact, movingCircle, rate, run, unitSquare } from './method-helpers.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((k) => k / 100);
const disc = ball({ center: [0.5, 0.5], radius: 0.4 });
const ofSolution = (text) => formula(text, ['x', 'y', 't', 'u']);

describe('patch tests', () => {
  const condition = fc.constantFrom(
    { dirichlet: 'exact' },
    { neumann: 'exact' },
    { robin: { coefficient: '2 + x', value: 'exact' } },
  );

  test('Q_p times P_q is reproduced around a turning, drifting box', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 3 }),
        fc.nat(2),
        between(0, 3),
        between(-0.3, 0.3),
        between(0.05, 0.25),
        condition,
        condition,
        async (p, q, angle, drift, half, onHole, onWalls) => {
          const hole = box({ min: [0.5 - half, 0.4], max: [0.5 + half, 0.6], name: 'hole' });
          const { errors } = await run({
            order: p,
            mesh: unitSquare(10),
            time: { points: [0, 0.04, 0.1], scheme: dg({ order: q }) },
            domain: complement(
              move({
                shape: hole,
                rotate: { angle: `${angle} + t`, about: [0.5, 0.5] },
                translate: [`${drift}*t`, 0],
              }),
            ),
            equation: transport({
              diffusion: '1 + t',
              velocity: [1, 't - 2'],
              reaction: 3,
              exact: `((1 + x)*(0.3 - y))^${p}*(1 - 2*t)^${q}`,
              boundary: [
                { on: 'all', ...onWalls },
                { on: 'hole', ...onHole },
              ],
            }),
          });
          expect(errors.l2Final).toBeLessThan(1e-8);
          expect(errors.dg).toBeLessThan(1e-6);
        },
      ),
      { numRuns: 20 },
    );
  });

  test('a slab can be evaluated at any point and time in it', async () => {
    const { last } = await run({
      order: 2,
      mesh: unitSquare(10),
      time: { points: [1, 1.1], scheme: dg({ order: 2 }) },
      domain: box({ min: ['t - 0.87', 0.1], max: [0.9, 0.83] }),
      equation: transport({ diffusion: '1 + x', exact: 'x*y + t^2', boundary: allExact }),
    });
    expect(last.value([0.17, 0.5], 1.03)).toBeCloseTo(0.085 + 1.03 ** 2, 9);
    expect(last.value([0.17, 0.5])).toBeNull();
    expect(last.fields([0.9, 0.83]).u[0]).toBeCloseTo(0.9 * 0.83 + 1.21, 9);
    expect(() => last.value([0.5, 0.5], 2)).toThrow(/outside this slab/);
  });

  test.each([1e-6, 1e6])('the unit of length may be %d', async (unit) => {
    const { errors } = await run({
      mesh: cartesianMesh({ min: [0, 0], max: [unit, unit], cells: [9, 9] }),
      time: { points: [0, 1], scheme: dg() },
      domain: box({ min: [`${unit}*(0.1 + t/20)`, 0.15 * unit], max: [0.8 * unit, 2 * unit] }),
      equation: transport({
        diffusion: unit ** 2,
        exact: `(x - 2*y)*(1 + t)/${unit}`,
        boundary: allExact,
      }),
    });
    expect(errors.l2Final / unit).toBeLessThan(1e-11);
  });
});

describe('convergence', () => {
  test.each([1, 2, 3])('order %i on a moving disc', async (order) => {
    const [coarse, fine] = [
      (await run(movingCircle(1, order))).errors,
      (await run(movingCircle(2, order))).errors,
    ];
    expect(rate(coarse.l2Final, fine.l2Final)).toBeGreaterThan(order + 0.7);
    expect(rate(coarse.l2SpaceTime, fine.l2SpaceTime)).toBeGreaterThan(order + 0.7);
    expect(rate(coarse.dg, fine.dg)).toBeGreaterThan(order - 0.2);
  });

  test('the error norms of a known miss have their closed forms', async () => {
    // The discrete solution is 0, so the error is x^2 on the unit square over two time units.
    const { errors } = await run({
      mesh: unitSquare(4),
      time: { points: [0, 1, 2], scheme: dg() },
      equation: transport({
        diffusion: 3,
        source: 0,
        initial: 0,
        exact: 'x^2',
        boundary: [{ on: 'xmax', dirichlet: 0 }],
      }),
    });
    expect(errors.l2Final ** 2).toBeCloseTo(1 / 5, 12);
    expect(errors.l2SpaceTime ** 2).toBeCloseTo(2 / 5, 12);
    expect(errors.dg ** 2).toBeCloseTo(1 / 5 + 2 * 3 * (4 / 3 + 4 / 16 + 20 * 4), 9);
  });

  test('a quadrature point on a removable singularity does no harm', async () => {
    const { errors } = await run({
      order: 2,
      mesh: unitSquare(15),
      domain: disc,
      equation: transport({
        diffusion: 1,
        exact: 'cos(3*hypot(x - 0.5, y - 0.5))',
        boundary: allExact,
      }),
    });
    expect(errors.l2Final).toBeLessThan(1e-4);
  });

  test('with no diffusion, Dirichlet data still enter with the flow', async () => {
    const { errors } = await run({
      order: 2,
      mesh: unitSquare(16),
      domain: disc,
      equation: transport({
        diffusion: 0,
        velocity: [1, 0.5],
        reaction: 1,
        exact: 'sin(2*x + y)',
        boundary: allExact,
      }),
    });
    expect(errors.l2Final).toBeLessThan(5e-4);
  });
});

test('two discs keep their values until they touch, and then share their mass', async () => {
  const { steps, warnings } = await run({
    mesh: cartesianMesh({ min: [-0.6, -1.35], max: [0.6, 1.35], cells: [12, 25] }),
    time: { points: [0, 0.08, 0.16, 0.24, 0.3, 0.36], scheme: dg() },
    domain: union([
      ball({ center: [0, 't - 0.75'], radius: 0.5 }),
      ball({ center: [0, '0.75 - t'], radius: 0.5 }),
    ]),
    equation: transport({ diffusion: 0.1, velocity: [0, '-sign(y)'], initial: 'sign(y)' }),
    report: { integrals: { mass: ofSolution('u'), energy: ofSolution('u^2') } },
  });
  expect(steps[2].integrals.energy).toBeCloseTo(Math.PI / 2, 6);
  expect(steps[4].integrals.energy).toBeLessThan(0.95 * steps[4].volume);
  expect(Math.abs(steps[4].integrals.mass)).toBeLessThan(0.02 * steps[4].volume);
  expect(warnings).toEqual([]);
});

test('a form with a vector field and a scalar one is solved as one system', async () => {
  const equation = defineEquation(({ field, vectorField, grad, n }) => {
    const [u, v] = field('u', { exact: 'x^2 - x*y' });
    const [slope, test] = vectorField('slope', { order: 1 });
    const miss = subtract(u, formula('x^2 - x*y'));
    return {
      residual: [
        integral(cells, dot(grad(u), grad(v)), times(2, v), dot(subtract(slope, grad(u)), test)),
        integral(boundary(), times(add(times(600, miss), times(-1, dot(grad(u), n))), v)),
      ],
    };
  });
  const { last } = await run({
    order: 2,
    mesh: unitSquare(9),
    domain: box({ min: [0.13, 0.2], max: [0.9, 0.85] }),
    equation,
  });
  const { u, slope } = last.fields([0.15, 0.3]);
  expect([...u, ...slope].map((value) => Number(value.toFixed(9)) + 0)).toEqual([
    -0.0225, 0, -0.15,
  ]);
});

test('a picture has the area of the domain, and the values of the solution', async () => {
  const { last } = await run({
    order: 2,
    mesh: unitSquare(12),
    domain: disc,
    equation: transport({ diffusion: 1, exact: 'x + y', boundary: allExact }),
  });
  const { points, cells: quads, fields } = last.picture();
  let area = 0;
  for (let k = 0; k < quads.length; k += 4) {
    const [a, b, c, d] = Array.from(quads.subarray(k, k + 4), (point) =>
      points.subarray(2 * point),
    );
    area += ((d[0] - a[0]) * (c[1] - b[1]) - (d[1] - a[1]) * (c[0] - b[0])) / 2;
  }
  expect(area).toBeCloseTo(Math.PI * 0.16, 2);
  expect(
    Math.max(
      ...fields[0].values.map((value, k) => Math.abs(value - points[2 * k] - points[2 * k + 1])),
    ),
  ).toBeLessThan(1e-6);
  expect(points.length / 2).toBeLessThan(quads.length / 3);
});
