import { describe, expect, test } from 'vitest';
import { ball, box, halfspace, intersection, levelSet, union } from '@slabwise/geometry';
import { measureDomain } from '@slabwise/quadrature';
import { allParts, cutOf, integrate, MESHES, unitMesh } from './cut-support.js';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

describe.each(Object.keys(MESHES))('on %s', (kind) => {
  test.each([
    [2, 2],
    [2, 6],
    [3, 2],
    [3, 4],
  ])('flat cuts in %iD are exact to degree %i', (dimension, degree) => {
    const legs = [0.9, 0.7, 0.8].slice(0, dimension);
    const normal = legs.map((leg) => 1 / leg);
    const corner = halfspace({
      point: legs.map((leg, axis) => (axis ? 0 : leg)),
      normal,
      name: 'slope',
    });
    const parts = allParts(cutOf(unitMesh(kind, ...legs.map(() => 1)), corner, degree));
    const powers = legs.map((_, axis) => (kind === 'cubes' ? degree : [1, degree - 1, 0][axis]));
    const monomial = (point) =>
      powers.reduce((value, power, axis) => value * point[axis] ** power, 1);
    const total = powers.reduce((sum, power) => sum + power) + dimension;
    // Dirichlet's integral over a simplex, and its derivative in the simplex's size.
    const exact = powers.reduce(
      (value, power, axis) => value * factorial(power) * legs[axis] ** (power + 1),
      1 / factorial(total),
    );
    const slopes = parts.flatMap(({ boundaries }) =>
      boundaries.filter(({ names }) => names.includes('slope')),
    );
    expect(parts.reduce((sum, { rule }) => sum + integrate(rule, monomial), 0) / exact).toBeCloseTo(
      1,
      12,
    );
    expect(slopes.reduce((sum, rule) => sum + integrate(rule, monomial), 0) / exact).toBeCloseTo(
      total * Math.hypot(...normal),
      11,
    );
  });

  test.each([0, 2])('the perimeter of a lens converges beyond degree %i', (degree) => {
    const error = (count) => {
      const shifts = [0.0031, 0.0173, 0.0291].map((shift) => {
        const lens = intersection(
          [0.35, 0.65].map((x) => ball({ center: [x + shift, 0.5 - shift], radius: 0.3 })),
        );
        return measureDomain(cutOf(unitMesh(kind, count, count), lens, degree)).boundary.all;
      });
      return Math.hypot(...shifts.map((length) => length - 0.4 * Math.PI));
    };
    expect(Math.log2(error(12) / error(48)) / 2).toBeGreaterThan(degree + 3);
  });

  test('sides in one line move each at its own speed', () => {
    const shape = union([
      box({ min: [0.1, 0.1], max: [0.4, '0.6 + t'] }),
      box({ min: [0.45, 0.1], max: [0.9, '0.6 - 2*t'] }),
    ]);
    const rules = allParts(cutOf(unitMesh(kind, 3, 3), shape, 2)).flatMap(
      ({ boundaries }) => boundaries,
    );
    const growth = rules.reduce(
      (sum, rule) => sum + integrate(rule, (_, at) => rule.speeds[at]),
      0,
    );
    expect(growth).toBeCloseTo(0.3 - 0.9, 13);
  });

  test('a level set too fine to resolve is counted as a fallback, and still measured', () => {
    const wall = levelSet({ function: '(x + 0.6*y - 0.8)^2 - 1e-8' });
    const cut = cutOf(unitMesh(kind, 3, 3), wall, 4);
    expect(cut.fallbacks).toBeGreaterThan(0);
    expect(measureDomain(cut).volume / 2e-4).toBeCloseTo(1, 7);
  });
});

test('bad degrees and undefined surfaces are errors', () => {
  const mesh = unitMesh('cubes', 3, 3);
  expect(() => cutOf(mesh, undefined, 2.5)).toThrow(/whole number from 0 to 60/);
  const surface = {
    value: () => NaN,
    gradient: () => {},
    rate: () => 0,
    bounds: (_, __, out) => out.fill(NaN),
  };
  expect(() =>
    cutOf(mesh, { at: () => ({ localise: () => ({ kind: 'below', surface }) }) }, 2),
  ).toThrow(expect.objectContaining({ code: 'not-finite', point: [1 / 6, 1 / 6] }));
});
