import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, compile, formula, sum, variable } from '@slabwise/expression';
import { compileSimd } from '@slabwise/expression/internal';
import { anyTree, inputs, values } from './trees.js';

const memory = new WebAssembly.Memory({ initial: 1 });
const numbers = new Float64Array(memory.buffer);
const LINE = 16;
const [TABLE, POOL] = [8 * LINE, 9 * LINE];
new Int32Array(memory.buffer, 8 * TABLE).set([0, 1, 2, 3, 4, 5].map((line) => 8 * LINE * line));
const host = { memory, store: (constants) => (numbers.set(constants, POOL), POOL) };

/** One at a time, since all share the memory. */
function inSimd(outputs) {
  const { kernel } = compileSimd(outputs, inputs, host);
  return (xs, ys = xs, t = 0) => {
    numbers.set(xs, 0);
    numbers.set(ys, LINE);
    const isFaulty = kernel(xs.length / 2, 8 * TABLE, t) === 1;
    const lines = outputs.map((_, k) => [
      ...numbers.subarray((2 + k) * LINE).subarray(0, xs.length),
    ]);
    return { isFaulty, lines };
  };
}

const isClose = (actual, exact, share) =>
  Object.is(actual, exact) || Math.abs(actual - exact) <= share * Math.abs(exact) + 1e-323;

test('any formulas have the values that plain code gives them', () => {
  const points = fc.array(values, { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(anyTree, { minLength: 1, maxLength: 3 }), points, (trees, at) => {
      const [xs, ys] = ['x', 'y'].map((name) => Float64Array.from(at, (point) => point[name]));
      const plain = trees.map(() => new Float64Array(4));
      const areFinite = compile(trees, inputs)(4, [xs, ys], Float64Array.of(at[0].t), plain);
      const { isFaulty, lines } = inSimd(trees)(xs, ys, at[0].t);
      if (!areFinite) expect(isFaulty).toBe(true);
      fc.pre(!isFaulty);
      lines.forEach((line, k) =>
        line.forEach((value, i) => expect(isClose(value, plain[k][i], 1e-9)).toBe(true)),
      );
    }),
    { numRuns: 400 },
  );
});

test('the sine and cosine agree with Math to round-off, even near their zeros', () => {
  const run = inSimd([formula('sin(x)'), formula('cos(x)')]);
  const angles = fc.oneof(
    fc.double({ noNaN: true, min: -1e6, max: 1e6 }),
    fc.integer().map((count) => count / 1e8),
    fc.integer().map((count) => count / 1e4),
    fc.integer({ min: -1e6, max: 1e6 }).map((count) => (count * Math.PI) / 4),
  );
  fc.assert(
    fc.property(angles, (angle) => {
      const {
        isFaulty,
        lines: [[sine], [cosine]],
      } = run([angle, 1]);
      return (
        !isFaulty &&
        isClose(sine, Math.sin(angle), 1e-15) &&
        isClose(cosine, Math.cos(angle), 1e-15)
      );
    }),
    { numRuns: 10_000 },
  );
});

test('the exponential agrees with Math to round-off, through to underflow and overflow', () => {
  const run = inSimd([formula('exp(x)')]);
  const exponents = fc.oneof(
    fc.double(),
    fc.integer().map((count) => count / 2.5e6),
  );
  fc.assert(
    fc.property(exponents, (exponent) =>
      isClose(run([0, exponent]).lines[0][1], Math.exp(exponent), 1e-15),
    ),
    { numRuns: 10_000 },
  );
});

test('a huge angle is a fault even where it is hidden, and a branch not taken is none', () => {
  expect(inSimd([formula('sin(x) > 0')])([1, 1e7]).isFaulty).toBe(true);
  expect(inSimd([formula('x > 0 ? sin(sqrt(x)) : 3')])([-1, -4])).toEqual({
    isFaulty: false,
    lines: [[3, 3]],
  });
});

test('it calls a plain function at each point, and declines a very long formula', () => {
  const operands = ['x', 'y', 't'].map(variable);
  const external = {
    kind: 'external',
    evaluate: (x, y, t) => x - y * t,
    operands,
    scales: [1, 1, 1],
  };
  expect(inSimd([external])([1, 2], [3, 5], 10).lines).toEqual([[-29, -48]]);
  const terms = Array.from({ length: 1000 }, (_, k) => apply('sin', sum(operands[0], k + 1)));
  expect(compileSimd([sum(...terms)], inputs, host)).toBeUndefined();
});
