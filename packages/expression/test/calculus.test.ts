import type { Expression, Formula } from '@slabwise/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  apply,
  compile,
  compilePoint,
  constant,
  createScope,
  differentiate,
  evaluate,
  formula,
  isZero,
  product,
  substitute,
  sum,
  variable,
  variablesOf,
} from '../src/index.js';
import { compileBounds, differentiateWith, nodesOf, transform } from '../src/internal/index.js';
import { anyTree, inputs, real, smoothTree, values } from './trees.js';

const x = variable('x');
const derivative = (input: Formula, ...names: string[]) =>
  names.reduce(differentiate, formula(input));
const finiteThroughout = (tree: Expression, at: Record<string, number>) =>
  nodesOf(tree).every((node) => Math.abs(evaluate(node, at)) < 1e6);
const expectNear = (actual: number, expected: number, tolerance: number) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));

describe('builders', () => {
  it('simplify', () => {
    expect(sum(0, x, 0)).toBe(x);
    expect(product(1, apply('negate', apply('negate', x)))).toBe(x);
    expect(apply('?:', 0, 5, x)).toBe(x);
    expect(apply('^', apply('sqrt', x), 2)).toBe(x);
    expect(isZero(product(x, 0))).toBe(true);
    expect(apply('max', 1, 7, 3)).toEqual(constant(7));
    expect(() => apply('sin', x, x)).toThrow(/takes 1/);
  });

  it('keep the value', () => {
    fc.assert(
      fc.property(anyTree, values, (tree, at) => {
        fc.pre(finiteThroughout(tree, at));
        const built = transform(tree, (node, operands) =>
          node.kind === 'operation' ? apply(node.operator, ...operands) : undefined,
        );
        expectNear(evaluate(built, at), evaluate(tree, at), 1e-9);
      }),
      { numRuns: 1000 },
    );
  });

  it('substitute all variables at once', () => {
    const swapped = substitute(formula('x - 2*y'), (name) => variable(name === 'x' ? 'y' : 'x'));
    expect(evaluate(swapped, { x: 1, y: 10 })).toBe(8);
    expect([
      ...variablesOf(substitute(formula('x*t + y'), (n) => (n === 't' ? 0 : undefined))),
    ]).toEqual(['y']);
  });
});

describe('derivatives', () => {
  it('agree with differences, and so do second derivatives', () => {
    fc.assert(
      fc.property(smoothTree, values, (tree, at) => {
        for (const of of [tree, differentiate(tree, 'y')]) {
          const step = 1e-4;
          const shifted = (k: number) => evaluate(of, { ...at, x: at.x + k * step });
          const estimate = (8 * (shifted(1) - shifted(-1)) - shifted(2) + shifted(-2)) / 12 / step;
          expectNear(evaluate(differentiate(of, 'x'), at), estimate, 1e-7);
        }
      }),
      { numRuns: 500 },
    );
  });

  it('follow the chain rule', () => {
    const slopes = new Map([
      ['x', formula('2*t')],
      ['t', constant(1)],
    ]);
    const total = differentiateWith(formula('x*y + t^2'), (name) => slopes.get(name));
    expect(evaluate(total, { x: 9, y: 5, t: 3 })).toBe(36);
  });

  it.each(['y^x*0 + sin(y)', 'sign(x) + floor(x)', 'x < 1 ? y : t', 'x - x'])(
    'of %s in x is 0',
    (text) => {
      expect(isZero(derivative(text, 'x'))).toBe(true);
    },
  );

  it.each([
    ['x^2', 0, 0, 2],
    ['x^3', -2, 12, -12],
    ['x^(t + 2)', -1, -2, 2],
    ['sqrt(x^2 + y^2)^2', 0, 0, 2],
    ['cos(3*hypot(x, y))', 1e-16, 0, -9],
    ['cos(sqrt(x*x + y*y))', 1e-16, 0, -1],
    ['(x^2 + y^2)^1.5', 1e-16, 0, 0],
    ['abs(x)^3', -1, -3, 6],
    ['sqrt(max(0, x))', -1, 0, 0],
    ['max(x, 0)^1.5', 0, 0, 0],
    ['min(x^2, 1) + min(1, 3*x)', 0.25, 3.5, 2],
    ['x > 0 ? log(x) : x^2', -1, -2, 2],
    ['y^(x + 1)', 1, 0, 0],
  ])('of %s at x = %d, y = 0 are finite', (text, position, first, second) => {
    const at = { x: position, y: 0, t: 0 };
    expectNear(evaluate(derivative(text, 'x'), at), first, 1e-14);
    expectNear(evaluate(derivative(text, 'x', 'x'), at), second, 1e-14);
  });

  it.each([1e-9, 1, 1e9])('of a plain function are accurate in units of %d', (unit) => {
    const scope = createScope({}, { dimension: 2, lengthScale: unit / 20, timeScale: 0.1 });
    const [plain, text] = [
      (p: { x: number; y: number; t: number }) =>
        Math.sin((3 * p.x) / unit + p.t) * Math.exp(p.y / unit),
      `sin(3*x/${unit} + t)*exp(y/${unit})`,
    ].map((input) => scope.formula(input, ['x', 'y', 't']));
    const at = { x: 0.3 * unit, y: 0.2 * unit, t: 0.4 };
    for (const names of ['x', 't', 'xx', 'xy', 'yt']) {
      const [estimate, exact] = [plain, text].map((tree) =>
        evaluate([...names].reduce(differentiate, tree), at),
      );
      expectNear(estimate / exact, 1, 1e-8);
    }
  });
});

describe('kernels', () => {
  it('agree with the interpreter', () => {
    fc.assert(
      fc.property(anyTree, smoothTree, values, values, (a, b, p, q) => {
        const points = [p, { ...q, t: p.t }];
        fc.pre(points.every((at) => finiteThroughout(a, at)));
        const out = [new Float64Array(2), new Float64Array(2)];
        const varying = [Float64Array.of(p.x, q.x), Float64Array.of(p.y, q.y)];
        compile([a, b], inputs)(2, varying, Float64Array.of(p.t), out);
        const single = new Float64Array(2);
        compilePoint([a, b], inputs)([p.t])([p.x, p.y], single);
        [a, b].forEach((tree, k) => {
          points.forEach((at, i) => expectNear(out[k][i], evaluate(tree, at), 1e-9));
          expectNear(single[k], out[k][0], 1e-9);
        });
      }),
      { numRuns: 500 },
    );
  });

  it('compute equal parts once, and uniform parts once for all points', () => {
    let calls = 0;
    const counted = (value: number) => (calls++, value);
    const external = (name: string): Expression => ({
      kind: 'external',
      evaluate: counted,
      operands: [variable(name)],
      scales: [1],
    });
    const outputs = [sum(external('x'), external('t')), product(external('t'), external('x'))];
    const out = [new Float64Array(3), new Float64Array(3)];
    compile(outputs, inputs)(3, [Float64Array.of(1, 2, 3)], Float64Array.of(10), out);
    expect([calls, ...out[0], ...out[1]]).toEqual([4, 11, 12, 13, 10, 20, 30]);
  });

  it('keep names out of the code, and refuse one that is not an input', () => {
    const name = 'a; b"\n';
    const kernel = compile([product(2, variable(name))], { varying: [name], uniform: [] });
    const out = [new Float64Array(1)];
    kernel(1, [Float64Array.of(4)], new Float64Array(0), out);
    expect(out[0][0]).toBe(8);
    expect(() => compile([variable('w')], inputs)).toThrow(/unknown variable "w"/);
  });

  it('run a sum of thousands of terms', () => {
    const terms = Array.from({ length: 3000 }, (_, k) => `cos(${k + 1}*x)/${(k + 1) ** 4}`);
    const out = [new Float64Array(1)];
    compile([derivative(terms.join('+'), 'x', 'x')], inputs)(
      1,
      [Float64Array.of(1)],
      Float64Array.of(0),
      out,
    );
    expectNear(out[0][0], -(Math.PI ** 2 / 6 - Math.PI / 2 + 1 / 4), 1e-6);
  });
});

describe('bounds', () => {
  const boundsOf = (tree: Expression, lower: number[], upper: number[], t = 0) => {
    const out = new Float64Array(2);
    const regularity = compileBounds([tree], inputs)([t])(lower, upper, out);
    return { least: out[0], most: out[1], regularity };
  };
  const reach = fc.oneof(real(0, 3), real(0, 0.1), fc.constant(0));

  it('enclose samples, are never NaN, and warn of NaN', () => {
    fc.assert(
      fc.property(
        anyTree,
        values,
        fc.tuple(reach, reach, reach, reach),
        (tree, at, [a, b, c, d]) => {
          const { least, most, regularity } = boundsOf(
            tree,
            [at.x - a, at.y - b],
            [at.x + c, at.y + d],
            at.t,
          );
          expect(least).toBeLessThanOrEqual(most);
          const value = evaluate(tree, at);
          if (Number.isNaN(value)) expect(regularity).not.toBe('continuous');
          if (!finiteThroughout(tree, at)) return;
          const slack = 1e-12 * (1 + Math.abs(value));
          expect(value).toBeGreaterThanOrEqual(least - slack);
          expect(value).toBeLessThanOrEqual(most + slack);
        },
      ),
      { numRuns: 5000 },
    );
  });

  it.each([
    ['x^2', 0, 4, 'continuous'],
    ['(x - 1)*(x - 1)', 0, 4, 'continuous'],
    ['x^3', -1, 8, 'continuous'],
    ['sin(x)', Math.sin(-1), 1, 'continuous'],
    ['cos(x)', Math.cos(2), 1, 'continuous'],
    ['min(abs(x), 1)', 0, 1, 'continuous'],
    ['sqrt(x)', 0, Math.SQRT2, 'undefined'],
    ['1/x^2', 0.25, Infinity, 'discontinuous'],
    ['x < 1 ? 5 : 7', 5, 7, 'discontinuous'],
  ])('of %s on [-1, 2] are tight', (text, least, most, regularity) => {
    expect(boundsOf(formula(text), [-1, 0], [2, 0])).toEqual({ least, most, regularity });
  });

  it('of a plain function are estimated on small boxes only', () => {
    const cone = formula(({ x: a, y: b }) => Math.hypot(a, b), ['x', 'y']);
    fc.assert(
      fc.property(real(-0.06, 0), real(-0.06, 0), (a, b) => {
        const { least, most } = boundsOf(cone, [a, b], [a + 0.06, b + 0.06]);
        expect(least).toBeLessThanOrEqual(0);
        expect(most).toBeLessThan(0.2);
      }),
    );
    expect(boundsOf(cone, [1, 1], [2, 2])).toMatchObject({ least: -Infinity, most: Infinity });
  });
});
