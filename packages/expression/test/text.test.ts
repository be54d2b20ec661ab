import type { Formula } from '@slabwise/core';
import { describe, expect, it } from 'vitest';
import { createScope, differentiate, evaluate, formula, variablesOf } from '../src/index.js';

const context = { dimension: 2, lengthScale: 0.1, timeScale: 0.1 };
const ALL = ['x', 'y', 'z', 't'];
const at = { x: 3, y: 4, z: 12, t: 0.5 };

describe('text', () => {
  it.each([
    ['-x^2', -9],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['2**-x**2*512', 1],
    ['1e-3 + .5 + 2.', 2.501],
    ['x - y - 1', -2],
    ['24/y/x*2', 4],
    ['1 + 2*x < 8 == 1', 1],
    ['x > 5 || y >= 4 && !(t != .5)', 1],
    ['x < 0 ? 1 : y < 0 ? 2 : 3', 3],
    ['hypot(x, y, z)', 13],
    ['hypot(-x)', 3],
    ['min(y, x, z) + max(t)', 3.5],
    ['pow(y, t) + floor(-t) + sign(-x)', 0],
    ['log(e) + atan2(0, -x)/pi', 2],
    ['+x\n\t- -y', 7],
    ['\u2212x \u2013 y', -7],
    ['2\u00d7x\u00b7y\u22c5t\u00f74', 3],
    ['cos(\u03c0)', -1],
    ['x\u00a0+\u2009y\u200b', 7],
    ['\u2212x\u00b2 + y\u207b\u00b9', -8.75],
    ['2\u00b9\u2070', 1024],
    ['(x \u2264 3) + (x \u2265 4) + (x \u2260 y)', 2],
    ['\uff08\uff58\uff0b\uff11\uff09\uff0a\uff12', 8],
    ['1e\u22121', 0.1],
    ['\u{1d465}/\u{1d70b}*pi', 3],
  ])('reads %s', (text, value) => {
    expect(evaluate(formula(text), at)).toBeCloseTo(value, 13);
  });

  it.each([
    [1e-10, 1.1283791670955126e-10],
    [0.5, 0.5204998778130465],
    [1, 0.8427007929497149],
    [1.99, 0.995111413199617],
    [2, 0.9953222650189527],
    [-3, -0.9999779095030014],
    [5, 0.9999999999984626],
    [30, 1],
  ])('gives erf(%d) to round-off', (x, value) => {
    expect(Math.abs(evaluate(formula('erf(x)'), { x }) / value - 1)).toBeLessThan(1e-15);
  });

  it.each([
    ['1 + sinn(x)', /column 5: unknown function "sinn". Did you mean "sin"/],
    ['x\u00b2 + w', /column 6: unknown name "w"/],
    ['2x', /column 2.*"2\*x"/],
    ['x(y + 1)', /"x\*\("/],
    ['xy', /write x\*y/],
    ['ln(x)', /log\(x\)/],
    ['sin x', /sin\(\.\.\.\)/],
    ['atan2(x)', /2 arguments, but has 1/],
    ['max()', /at least 1/],
    ['0,5*x', /point/],
    ['sin(0,5)', /1 argument.*point/],
    ['Math.sin(x)', /members/],
    ['"x"', /strings/],
    ['(x + 1', /close the "\(" at column 1/],
    ['x)', /closes nothing/],
    ['x +', /formula ends/],
    ['x ? 1', /":"/],
    ['0 < x < 1', /&&/],
    ['x = 1', /==/],
    [' ', /empty/],
    ['1e999', /too large/],
    ['sqrt(-1)', /NaN/],
    ['2\u00bd', /unexpected/],
    ['u', /not allowed.*x, y, z, t/],
    ['constructor', /unknown name/],
    ['__proto__', /unknown name/],
    ['toString(x)', /unknown function/],
    ['x'.padEnd(100_001), /too long/],
    [`${'('.repeat(5000)}x`, /nests/],
    [`${'-'.repeat(5000)}x`, /nests/],
    [`${'x^'.repeat(5000)}x`, /nests/],
    [`${'x?1:'.repeat(5000)}x`, /nests/],
    [`${'x/'.repeat(5000)}y`, /deep/],
  ])('refuses bad text %#', (text, message) => {
    expect(() => formula(text)).toThrow(message);
    expect(() => formula(text)).toThrow(expect.objectContaining({ kind: 'input' }));
  });

  it('refuses data that only looks like a tree', () => {
    const loop = { kind: 'operation', operator: 'sin', operands: [] as unknown[] };
    loop.operands.push(loop);
    const fakes = [
      null,
      true,
      [1],
      NaN,
      loop,
      { kind: 'constant', value: '1 + 1' },
      { kind: 'operation', operator: 'constructor', operands: [] },
      { kind: 'external', evaluate: 'x', operands: [], scales: [] },
    ];
    for (const fake of fakes) {
      expect(() => formula(fake as Formula)).toThrow(expect.objectContaining({ kind: 'input' }));
    }
  });
});

describe('scopes', () => {
  const chainOf = (length: number, next: (name: string) => string) =>
    Object.fromEntries(
      Array.from({ length }, (_, i) => [`a${i}`, i + 1 < length ? next(`a${i + 1}`) : 'x']),
    );

  it('expand names given in any order', () => {
    const scope = createScope({ r: 'hypot(x, y - \u03bc)', '\u00b5': 'k*t', k: 16 }, context);
    expect(evaluate(scope.formula('2*r', ALL), at)).toBe(10);
  });

  it('say which name brings in a variable that is not allowed', () => {
    const scope = createScope({ r: 'x + t', height: 'z' }, context);
    expect(() => scope.formula('1 + r', ['t'])).toThrow(/column 5: "r" depends on x.*only t/);
    expect(() => scope.formula('height', ALL)).toThrow(/"height" depends on z.*2D/);
    expect(() => scope.formula('t', [])).toThrow(/must be a constant/);
  });

  it.each([
    [{ a: 'b', b: 'c + 1', c: 'b' }, 'b', /b -> c -> b/],
    [{ cx: 'cx + 1' }, 'cx', /cx -> cx/],
    [{ pi: 3 }, 'pi', /reserved/],
    [{ 'a b': 3 }, 'a b', /cannot be a name/],
    [{ a: 'radius', b: 'radus', radius: 1 }, 'b', /Did you mean "radius"/],
    [{ a: 'b', b: '1 +' }, 'b', /ends/],
  ])('refuse %j at once', (definitions, key, message) => {
    const create = () => createScope(definitions as Record<string, Formula>, context);
    expect(create).toThrow(message);
    expect(create).toThrow(expect.objectContaining({ path: [key] }));
  });

  it('give a plain function the coordinates that are allowed', () => {
    const scope = createScope({ lift: ({ t }) => 2 * t, twice: '2*lift' }, context);
    expect([...variablesOf(scope.formula('twice', ['t']))]).toEqual(['t']);
    expect(evaluate(scope.formula('twice', ['t']), at)).toBe(2);
    expect(
      evaluate(
        scope.formula(({ x, z }) => x + z, ALL),
        at,
      ),
    ).toBe(3);
    expect(
      evaluate(
        scope.formula(({ x }) => x, ['t']),
        at,
      ),
    ).toBeNaN();
  });

  it('share subtrees, so doubling chains stay small', () => {
    const scope = createScope(
      chainOf(200, (name) => `${name} + ${name}*y`),
      context,
    );
    const second = ['x', 'y'].reduce(differentiate, scope.formula('a0', ALL));
    expect(evaluate(second, { x: 1, y: 1 }) / 2 ** 198).toBeCloseTo(199, 10);
  });

  it('follow long chains of aliases, and refuse deep expansions', () => {
    expect(evaluate(createScope(chainOf(10_000, String), context).formula('a0', ALL), at)).toBe(3);
    expect(() =>
      createScope(
        chainOf(10_000, (name) => `sin(${name})`),
        context,
      ),
    ).toThrow(/too deep/);
  });
});
