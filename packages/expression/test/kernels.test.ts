import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, compile, differentiate, evaluate, sum, variable } from '@slabwise/expression';

const [x, y] = ['x', 'y'].map(variable);
const kernel = compile([apply('sin', x), apply('cos', x)], { varying: ['x'], uniform: [] });

function sineAndCosine(angle) {
  const out = [new Float64Array(1), new Float64Array(1)];
  kernel(1, [Float64Array.of(angle)], new Float64Array(0), out);
  return out.map(([value]) => value);
}

test('the inline sine and cosine agree with Math to round-off, even near their zeros', () => {
  const angles = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((count) => count / 1e8),
    fc.integer().map((count) => count / 1e3),
    fc.integer({ min: -2e4, max: 2e4 }).map((count) => (count * Math.PI) / 4),
  );
  const isClose = (actual, exact) =>
    Math.abs(actual) <= 1 && Math.abs(actual - exact) <= 1e-15 * Math.abs(exact);
  fc.assert(
    fc.property(angles, (angle) => {
      const [sine, cosine] = sineAndCosine(angle);
      return isClose(sine, Math.sin(angle)) && isClose(cosine, Math.cos(angle));
    }),
    { numRuns: 20_000 },
  );
  expect([0, Infinity, NaN].flatMap(sineAndCosine)).toEqual([0, 1, NaN, NaN, NaN, NaN]);
});

test('at its centre a distance has no slope, and its second derivative is not finite', () => {
  const distance = apply('sqrt', sum(apply('^', x, 2), apply('^', y, 2)));
  const slope = differentiate(distance, 'x');
  expect(evaluate(slope, { x: 0, y: 0 })).toBe(0);
  expect(Number.isFinite(evaluate(differentiate(slope, 'x'), { x: 0, y: 0 }))).toBe(false);
  expect(evaluate(differentiate(slope, 'x'), { x: 0, y: 2 })).toBe(0.5);
});
