import { evaluate, formula, variablesOf } from '@slabwise/expression';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitTimeless } from '../src/timeless.js';

const { text } = fc.letrec((tie) => ({
  text: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom('x', 'y', 't', '2'),
    fc.tuple(fc.constantFrom('sin', 'atan'), tie('text')).map(([name, a]) => `${name}(${a})`),
    fc
      .tuple(tie('text'), fc.constantFrom('+', '*'), tie('text'))
      .map((parts) => `(${parts.join('')})`),
  ),
}));

test('formulas keep their values when their timeless parts are taken out', () => {
  fc.assert(
    fc.property(fc.array(text, { minLength: 1, maxLength: 3 }), (texts) => {
      const formulas = texts.map((written) => formula(written));
      const { rest, nameToPart } = splitTimeless(formulas);
      const [x, y, t] = [0.3, -0.7, 0.9];
      const parts = Array.from(nameToPart, ([name, part]) => [name, evaluate(part, { x, y })]);
      rest.forEach((left, k) =>
        expect(evaluate(left, { x, y, t, ...Object.fromEntries(parts) })).toBeCloseTo(
          evaluate(formulas[k], { x, y, t }),
          9,
        ),
      );
    }),
  );
});

test('it takes the largest costly parts, once each, and leaves the cheap ones', () => {
  const { rest, nameToPart } = splitTimeless(
    ['(2*sin(x))*t + x*y', 'exp(t + 2*sin(x))'].map((written) => formula(written)),
  );
  expect([...nameToPart.values()].map((part) => evaluate(part, { x: 1 }))).toEqual([
    2 * Math.sin(1),
  ]);
  expect(variablesOf(rest[0])).toContain('y');
});
