import { expect, test } from 'vitest';
import { gaussRule, lobattoPoints, referenceRule } from '@slabwise/quadrature';
import { exponentsUpTo, moment } from './monomials.js';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

test.each([1, 2, 3, 8, 40])('%i Gauss points are exact to twice that degree, less one', (count) => {
  for (let power = 0; power < 2 * count; power++) {
    expect(moment(gaussRule(count), [power]) * (power + 1)).toBeCloseTo(1, 13);
  }
});

test('Lobatto points match their closed forms', () => {
  const inner = Math.sqrt(3 / 7) / 2;
  expect([...lobattoPoints(2)]).toEqual([0, 1]);
  expect([...lobattoPoints(5)]).toEqual(
    [0, 0.5 - inner, 0.5, 0.5 + inner, 1].map((x) => expect.closeTo(x, 15)),
  );
});

test.each([1, 2, 3])(
  'reference rules in %i dimensions are exact, with positive weights',
  (dimension) => {
    for (const degree of [0, 1, 4, 5]) {
      const [cube, simplex] = [
        referenceRule('cube', dimension, degree),
        referenceRule('simplex', dimension, degree),
      ];
      expect(Math.min(...cube.weights, ...simplex.weights)).toBeGreaterThan(0);
      for (const exponents of exponentsUpTo(dimension, degree)) {
        expect(exponents.reduce((m, e) => m * (e + 1), moment(cube, exponents))).toBeCloseTo(1, 13);
        const total = exponents.reduce((sum, e) => sum + e);
        if (total > degree) continue;
        const exact =
          exponents.reduce((m, e) => m * factorial(e), 1) / factorial(total + dimension);
        expect(moment(simplex, exponents) / exact).toBeCloseTo(1, 13);
      }
    }
  },
);

test('a count that makes no rule is refused', () => {
  expect(() => gaussRule(0)).toThrow(/from 1 to 200/);
  expect(() => lobattoPoints(1)).toThrow(/from 2 to 200/);
});
