import { evaluate } from '@slabwise/expression';
import { expect, test } from 'vitest';
import { add, cells, defineEquation, dot, inner, integral, times } from '../src/index.js';
import { jacobianTerms, residualTerms } from '../src/linearise.js';

const setting = { dimension: 2, order: 1, continuous: true, steady: false };

function written(write, overrides = {}) {
  let result;
  defineEquation((context) => {
    result = write(context, ...context.field('u'));
    return { residual: [] };
  }).form({ ...setting, ...overrides });
  return result;
}

test('grad, div and dt follow the rules of calculus', () => {
  const at = { x: 2, y: 3, t: 5 };
  expect(
    evaluate(
      written(({ div, grad, formula }) => div(grad(formula('x^3*y^2')))),
      at,
    ),
  ).toBe(6 * 2 * 9 + 2 * 8);
  expect(
    evaluate(
      written(({ dt, formula }) => dt(formula('x*t^2'))),
      at,
    ),
  ).toBe(20);
  expect(
    evaluate(
      written(({ dt, formula }) => dt(formula('x*t^2')), { steady: true }),
      at,
    ),
  ).toBe(0);
  const convected = written(({ grad, formula }) =>
    dot(grad([formula('x*y'), formula('y^2')]), [1, 10]),
  );
  expect(convected.map((entry) => evaluate(entry, at))).toEqual([3 + 20, 60]);
});

test('the Jacobian of a form has one term for each pair of derivatives that meet', () => {
  const integrand = written(({ dt, grad, formula }, u, v) =>
    add(times(dt(u), v), times(formula('1 + x'), inner(grad(u), grad(v)))),
  );
  const terms = jacobianTerms(residualTerms(integrand)).map(
    ({ test: tested, trial, coefficient }) =>
      [
        tested.derivative.join(''),
        trial.derivative.join(''),
        trial.rate,
        evaluate(coefficient, { x: 2 }),
      ].join(' '),
  );
  expect(terms.toSorted()).toEqual(['00 00 true 1', '01 01 false 3', '10 10 false 3']);
});

test('a form that is not linear in its test function is refused', () => {
  for (const write of [(_, u, v) => add(times(u, v), 1), (_, u, v) => times(u, v, v)]) {
    expect(() => residualTerms(written(write))).toThrow(/exactly one test function/);
  }
});

test('mismatched shapes name the mistake', () => {
  expect(() => written(({ grad }, u) => add(u, grad(u)))).toThrow(/different shapes/);
  expect(() => written(({ grad }, u) => integral(cells, grad(u)))).toThrow(/dot or inner/);
  expect(() => written((_, u) => times('x', u))).toThrow(/formula\(\)/);
});
