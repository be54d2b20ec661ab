import type { Expression, Operator } from '@slabwise/core';
import fc from 'fast-check';

export const real = (min: number, max: number) =>
  fc.integer({ min: 0, max: 999_983 }).map((n) => min + ((max - min) * n) / 999_983);

/** Built without the builders, so nothing is simplified. */
export const raw = (operator: Operator, ...operands: Expression[]): Expression => ({
  kind: 'operation',
  operator,
  operands,
});
const number = (value: number): Expression => ({ kind: 'constant', value });

const leaf = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.constantFrom('x', 'y', 't').map((name) => ({ kind: 'variable', name })),
  },
  { weight: 1, arbitrary: fc.constantFrom(0, 1, -1, 2, 3, -2, 0.5, 1.5, -0.7).map(number) },
) as fc.Arbitrary<Expression>;

type Form = (a: Expression, b: Expression, c: Expression) => Expression;
const unary = (names: Operator[]) =>
  names.map(
    (name): Form =>
      (a) =>
        raw(name, a),
  );
const binary = (names: Operator[]) =>
  names.map(
    (name): Form =>
      (a, b) =>
        raw(name, a, b),
  );

function trees(forms: Form[], depth: number): fc.Arbitrary<Expression> {
  if (depth === 0) return leaf;
  const inner = fc.oneof(
    { weight: 1, arbitrary: leaf },
    { weight: 3, arbitrary: trees(forms, depth - 1) },
  );
  return fc
    .tuple(fc.constantFrom(...forms), inner, inner, inner)
    .map(([form, a, b, c]) => form(a, b, c));
}

const positive = (a: Expression) => raw('+', number(1.5), raw('sin', a));
const small = (a: Expression) => raw('*', number(0.8), raw('tanh', a));

/** Analytic for all real arguments. */
export const smoothTree = trees(
  [
    ...binary(['+', '-', '*']),
    ...unary(['negate', 'sin', 'cos', 'atan', 'tanh', 'erf']),
    ...(['tan', 'asin', 'acos', 'sinh', 'cosh', 'exp'] as const).map(
      (name): Form =>
        (a) =>
          raw(name, small(a)),
    ),
    ...(['log', 'sqrt', 'abs'] as const).map(
      (name): Form =>
        (a) =>
          raw(name, positive(a)),
    ),
    (a) => raw('^', a, number(2)),
    (a, b) => raw('/', a, positive(b)),
    (a, b) => raw('^', positive(a), small(b)),
    (a, b) => raw('atan2', a, positive(b)),
  ],
  3,
);

export const anyTree = trees(
  [
    ...binary(['+', '-', '*', '/', '^', '<', '<=', '>', '>=', '==', '!=', '&&', '||']),
    ...binary(['atan2', 'min', 'max']),
    ...unary(['negate', '!', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh']),
    ...unary(['exp', 'log', 'sqrt', 'abs', 'sign', 'floor', 'erf']),
    (a, b, c) => raw('?:', raw('<', a, b), c, a),
    (a, b, c) => raw('?:', a, b, c),
  ],
  3,
);

export const values = fc.record({ x: real(-2.01, 2), y: real(-2.03, 2), t: real(-2.07, 2) });
export const inputs = { varying: ['x', 'y'], uniform: ['t'] };
