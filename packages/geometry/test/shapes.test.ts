import type { Shape } from '@slabwise/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ball,
  box,
  complement,
  contains,
  difference,
  halfspace,
  intersection,
  levelSet,
  move,
  named,
  polygon,
  union,
} from '../src/index.js';
import {
  expectMembership,
  expectRates,
  expectSoundSurfaces,
  probe,
  real,
  surfacesOf,
  vector,
} from './checks.js';

/** A shape, and an independent function that is negative inside it. */
interface Model {
  shape: Shape;
  level(point: number[], time: number): number;
}

const dot = (a: number[], b: number[]) => a.reduce((total, c, k) => total + c * b[k], 0);
const minus = (a: number[], b: number[], factor = 1) => a.map((c, k) => c - factor * b[k]);
const drifting = (start: number[], speed: number[]) => start.map((c, k) => `${c} + ${speed[k]}*t`);

function rotated(point: number[], angle: number, axis = [0, 0, 1]) {
  const [p, n] = [[...point, 0].slice(0, 3), axis.map((c) => c / Math.hypot(...axis))];
  const along = n.map((c) => c * dot(n, p));
  const across = [1, 2, 0].map((i) => n[i] * p[(i + 1) % 3] - n[(i + 1) % 3] * p[i]);
  return point.map(
    (c, k) => along[k] + (c - along[k]) * Math.cos(angle) + across[k] * Math.sin(angle),
  );
}

/** Builds only the one that is drawn. */
const oneOf = (...makers: (() => Model)[]) => fc.constantFrom(...makers).map((make) => make());

function models(d: number, depth: number): fc.Arbitrary<Model> {
  const primitive = fc.tuple(vector(d), vector(d), vector(d, 0.2, 1)).chain(([p, v, size]) => {
    const local = (x: number[], t: number) => minus(minus(x, p), v, t);
    return oneOf(
      () => ({
        shape: ball({ center: drifting(p, v), radius: `${size[0]} + t/5` }),
        level: (x, t) => Math.hypot(...local(x, t)) - size[0] - t / 5,
      }),
      () => ({
        shape: box({ min: drifting(minus(p, size), v), max: drifting(minus(p, size, -1), v) }),
        level: (x, t) => Math.max(...local(x, t).map((c, k) => Math.abs(c) - size[k])),
      }),
      () => ({
        shape: halfspace({
          point: drifting(p, v),
          normal: drifting(
            size,
            v.map((c) => c / 9),
          ),
        }),
        level: (x, t) => dot(local(x, t), minus(size, v, -t / 9)),
      }),
    );
  });
  if (depth === 0) return primitive;
  const inner = models(d, depth - 1);
  return fc
    .tuple(inner, inner, vector(d), vector(d), vector(3, 0.1, 1))
    .chain(([a, b, about, v, turn]) => {
      const axis = d === 3 ? turn : undefined;
      return oneOf(
        () => ({
          shape: union([a.shape, b.shape]),
          level: (x, t) => Math.min(a.level(x, t), b.level(x, t)),
        }),
        () => ({
          shape: intersection([a.shape, b.shape]),
          level: (x, t) => Math.max(a.level(x, t), b.level(x, t)),
        }),
        () => ({
          shape: difference([a.shape, b.shape]),
          level: (x, t) => Math.max(a.level(x, t), -b.level(x, t)),
        }),
        () => ({ shape: complement(named('a', a.shape)), level: (x, t) => -a.level(x, t) }),
        () => ({
          shape: move({
            shape: a.shape,
            rotate: { angle: '1 + 2*t', about, axis },
            translate: v.map((c) => `${c}*t`),
          }),
          level: (x, t) =>
            a.level(minus(rotated(minus(minus(x, v, t), about), -1 - 2 * t, axis), about, -1), t),
        }),
      );
    });
}

describe.each([2, 3])('random shapes in %dD', (d) => {
  it('localise to regions that agree with direct membership', () => {
    fc.assert(
      fc.property(models(d, 2), probe(d), real(0, 1), ({ shape, level }, where, time) => {
        const region = shape.at(time).localise(where.lower, where.upper);
        expectMembership(region, where.points, (point) => level(point, time));
        expectSoundSurfaces(region, where);
      }),
      { numRuns: 300 },
    );
  });

  it('have surfaces whose rates are their derivatives in time', () => {
    fc.assert(
      fc.property(models(d, 2), real(0, 1), vector(d), ({ shape }, time, point) =>
        expectRates(shape, time, point),
      ),
    );
  });
});

describe('shapes', () => {
  const square = box({ min: [0, 0], max: [1, 1], name: 'square' });

  it('include a turning axis in the rate', () => {
    const shape = ball({ center: [1, 0, 't'], radius: 0.5 });
    expectRates(
      move({ shape, rotate: { angle: 't^2', axis: ['cos(t)', 1, '2*t'], about: ['t', 0, 1] } }),
      0.7,
      [0.3, 0.2, 0.1],
    );
  });

  it('keep a surface that only touches the box, and reuse it', () => {
    const solid = square.at(0);
    const [touching, cutting] = [
      solid.localise([1, 0.2], [2, 0.4]),
      solid.localise([0.9, 0.5], [2, 0.6]),
    ];
    expect(touching).toMatchObject({ kind: 'named', name: 'square', region: { kind: 'below' } });
    expect(cutting).toBe(touching);
    expect(solid.localise([0.1, 0.1], [0.9, 0.9])).toBe(true);
    expect(solid.localise([1.01, 0], [2, 1])).toBe(false);
  });

  it('keep planes flat when moved, and drop those that miss the box', () => {
    const solid = move({ shape: square, rotate: { angle: 'pi/4' } }).at(0);
    expect(
      surfacesOf(solid.localise([-2, -2], [2, 2])).filter((surface) => surface.plane),
    ).toHaveLength(4);
    expect(solid.localise([0.21, 0.1], [0.3, 0.2])).toBe(false);
  });

  it('list their names, and say whether they move', () => {
    const disc = ball({ center: [0, 't'], radius: 1, name: 'rim' });
    expect(named('both', difference([square, disc]))).toMatchObject({
      names: ['both', 'square', 'rim'],
      moving: true,
    });
    expect(move({ shape: square, translate: [1, 'pi'] }).moving).toBe(false);
  });

  it('are empty when they have no size, also up to round-off', () => {
    const shapes = [
      ball({ center: [0, 0], radius: 0 }),
      ball({ center: [0, 0], radius: '0.3 - t' }),
      box({ min: [0, 't'], max: [1, 0.3] }),
      polygon({
        points: [
          [0, 0],
          [1, 1],
          [0.5, 0.5],
        ],
      }),
    ];
    for (const shape of shapes) expect(shape.at(0.1 + 0.2).localise([-1, -1], [1, 1])).toBe(false);
  });

  it.each([1e-9, 1e9])('work in units of %d', (unit) => {
    const at = (...point: number[]) => point.map((c) => c * unit);
    const shapes = [
      ball({ center: at(0, 0), radius: unit }),
      box({ min: at(-1, -1), max: at(1, 1) }),
      halfspace({ point: at(1, 0), normal: at(1, 0) }),
      polygon({ points: [at(1, -1), at(1, 1), at(-1, 0)] }),
      levelSet({ function: `hypot(x, y) - ${unit}` }),
      levelSet({ function: ({ x, y }) => Math.hypot(x, y) - unit }),
    ];
    for (const shape of shapes) {
      expect([1 - 1e-9, 1 + 1e-9].map((x) => contains(shape.at(0), at(x, 0)))).toEqual([
        true,
        false,
      ]);
    }
  });

  const cube = box({ min: [0, 0, 0], max: [1, 1, 1] });
  it.each([
    [() => ball({ center: ['t', 0], radius: -1 }), ['radius'], /negative/],
    [() => ball({ center: [0, NaN], radius: 1 }), ['center', 1], /NaN/],
    [() => ball({ center: [0, 'x'], radius: 1 }), ['center', 1], /only t/],
    [() => ball({ center: [0], radius: 1 }), ['center'], /2 or 3/],
    [() => box({ min: ['t', 1], max: [1, 0] }), ['max', 1], /less than min/],
    [() => box({ min: [0, 0], max: [1, 1, 1] }), ['max'], /2 coordinates/],
    [() => halfspace({ point: [0, 0], normal: [0, 0] }), ['normal'], /zero/],
    [() => union([square, cube]), [1], /3D.*2D/],
    [() => union([]), [], /one or more/],
    [() => move({ shape: cube, rotate: { angle: 1 } }), ['rotate', 'axis'], /needs an axis/],
    [
      () => move({ shape: cube, rotate: { angle: 1, axis: [0, 0, 0] } }),
      ['rotate', 'axis'],
      /zero/,
    ],
    [() => move({ shape: square, translate: [1, 2, 3] }), ['translate'], /2 coordinates/],
    [() => levelSet({ function: 'x', resolution: 0 }), ['resolution'], /positive/],
  ])('refuse bad options at creation %#', (create, path, message) => {
    expect(create).toThrow(message);
    expect(create).toThrow(expect.objectContaining({ kind: 'input', path }));
  });

  it('give the time at which an option goes bad', () => {
    expect(() => ball({ center: [0, 0], radius: '1 - t' }).at(2)).toThrow(
      /ball.radius at t = 2.*negative/,
    );
    expect(() => move({ shape: square, translate: [0, 'sqrt(1 - t)'] }).at(2)).toThrow(
      /translate\[1\] at t = 2.*NaN/,
    );
    expect(() => contains(square.at(0), [0, 0, 0])).toThrow(/2D box cannot be used in 3D/);
  });
});
