import { evaluate, formula } from '@slabwise/expression';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contains, levelSet } from '../src/index.js';
import {
  expectMembership,
  expectRates,
  expectSoundSurfaces,
  probe,
  real,
  surfacesOf,
} from './checks.js';

const BOX_DISTANCE =
  'hypot(max(abs(x) - 0.6, 0), max(abs(y) - 0.4, 0)) + min(max(abs(x) - 0.6, abs(y) - 0.4), 0)';
const surfacesIn = (text: string, lower: number[], upper: number[]) =>
  surfacesOf(levelSet({ function: text }).at(0).localise(lower, upper));

describe('level sets', () => {
  it.each([
    'sqrt((x - (1 - y^2)*t)^2 + y^2) - 0.8',
    '0.3 - 2*min(hypot(x - t, y), max(x + y, 0.1 - y))/3',
    'abs(x) + abs(y - t) - 0.7',
    'abs(abs(x) - 0.5)*2 + y^2 - 0.3',
    'x*t < y^2 && !(y > 0.6) ? hypot(x, y) - 0.7 : y - sign(x)/3',
    't < 0.5 ? max(x, y) : x*y - 0.1',
    'hypot(x, y) - 0.6 - 0.2*sin(5*atan2(y, x))',
    'hypot(x, y) - 0.6 - atan2(y, x)/9',
    'hypot(2*x - floor(2*x) - 0.5, y) - 0.4',
    'abs(x)^1.5 + abs(y)^1.5 - 0.7',
    'x^2 + y^2 + z^2 - abs(z) - t/4',
    BOX_DISTANCE,
    `${BOX_DISTANCE} - 0.2`,
  ])('agree with the sign of %s', (text) => {
    const [shape, tree] = [levelSet({ function: text }), formula(text)];
    fc.assert(
      fc.property(probe(text.includes('z') ? 3 : 2), real(0, 1), (where, t) => {
        const region = shape.at(t).localise(where.lower, where.upper);
        expectMembership(region, where.points, ([x, y, z]) => evaluate(tree, { x, y, z, t }));
        expectSoundSurfaces(region, where);
      }),
    );
  });

  it.each([
    ['2*(x + y) - 1', 1],
    ['max(abs(x), abs(y)) - 0.5', 4],
    ['abs(x) + abs(y) - 0.5', 6],
  ])('turn %s into %d planes', (text, count) => {
    expect(surfacesIn(text, [-1, -1], [1, 1]).map((surface) => !!surface.plane)).toEqual(
      Array(count).fill(true),
    );
  });

  it('keep the corner of a distance function flat-sided', () => {
    const surfaces = surfacesIn(BOX_DISTANCE, [0.55, 0.35], [0.65, 0.45]);
    expect(surfaces.length).toBeGreaterThan(1);
    expect(surfaces.every((surface) => surface.plane)).toBe(true);
  });

  it.each(['hypot(x, y) - 1', 'hypot(x, y) - 1 - 0.1*sin(3*atan2(y, x))'])(
    'bound the gradient of %s usefully',
    (text) => {
      const [lower, upper, bounds] = [[-1.05, -0.05], [-0.95, 0.05], new Float64Array(6)];
      const curved = surfacesIn(text, lower, upper).filter((surface) => !surface.plane);
      expect(curved.length).toBeGreaterThan(0);
      for (const surface of curved) {
        surface.bounds(lower, upper, bounds);
        expect(bounds[2]).toBeGreaterThan(-1.2);
        expect(bounds[3]).toBeLessThan(-0.8);
      }
    },
  );

  it('use the mean value form where terms cancel', () => {
    const solid = levelSet({ function: 'x^2 - 2*x + 1 + y^2 - 0.01' }).at(0);
    expect(solid.localise([0.97, -0.03], [1.03, 0.03])).toBe(true);
  });

  it('have rates', () => {
    expectRates(
      levelSet({ function: 'max(x*cos(t) + 2*y - t^2, x^2 - t*y - 1)' }),
      0.4,
      [0.3, 0.6],
    );
    expectRates(
      levelSet({ function: ({ x, y, t }) => x * x - Math.sin(t * y) - 1 }),
      0.4,
      [0.3, 0.6],
    );
  });

  it('give the point of a NaN, also where the bounds alone would pass', () => {
    const notFinite = expect.objectContaining({ code: 'not-finite', point: expect.any(Array) });
    const solid = levelSet({ function: 'sqrt(x) - 5' }).at(0);
    expect(() => solid.localise([-0.1, 0], [1, 1])).toThrow(notFinite);
    expect(() => contains(solid, [-1, 2])).toThrow(/NaN at \(-1, 2\)/);
    expect(solid.localise([-1e-12, 0], [1, 1])).toBe(true);
    expect(() => contains(levelSet({ function: () => NaN }).at(0), [0, 0])).toThrow(notFinite);
  });

  it.each([0.1, undefined])('may be a plain function, with resolution %s', (resolution) => {
    const level = ([x, y]: number[]) => Math.hypot(x, y) - 0.6 - 0.1 * Math.sin(6 * x);
    const solid = levelSet({ function: ({ x, y }) => level([x, y]), resolution }).at(0);
    expect(surfacesOf(solid.localise([-2, -2], [2, 2]))).toHaveLength(1);
    expect(solid.localise([0.1, 0.1], [0.2, 0.2])).toBe(true);
    expect(solid.localise([1, 1], [1.1, 1.1])).toBe(false);
    fc.assert(
      fc.property(probe(2, 0.2), (where) => {
        const region = solid.localise(where.lower, where.upper);
        expectMembership(region, where.points, level);
        expectSoundSurfaces(region, where);
      }),
      { numRuns: 300 },
    );
  });
});
