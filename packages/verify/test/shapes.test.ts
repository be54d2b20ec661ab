import { ball, box, difference, halfspace, levelSet, move, polygon } from '@slabwise/geometry';
import { checkShape } from '@slabwise/verify';
import { expect, test } from 'vitest';
import { expectFailure, expectPass } from './support.js';

const SQUARE = { min: [-1, -1], max: [1, 1] };
const CUBE = { min: [-1, -1, -1], max: [1, 1, 1] };
const disc = ball({ center: ['t/4', 0], radius: 0.6 });
const block = box({ min: [-0.7, -0.5, -0.4], max: [0.6, '0.3 + t/4', 0.5], name: 'block' });

test.each([
  ['ball', disc, SQUARE],
  [
    'tiny ball',
    ball({ center: ['1e-7*t', 0], radius: 6e-7 }),
    { min: [-1e-6, -1e-6], max: [1e-6, 1e-6] },
  ],
  ['halfspace', halfspace({ point: [0, 't/3', 0], normal: [1, 2, 't'] }), CUBE],
  [
    'polygon',
    polygon({
      points: [
        [-0.8, -0.8],
        [0.8, -0.7],
        ['t/5', 0],
        [0.1, 0.9],
      ],
    }),
    SQUARE,
  ],
  ['level set', levelSet({ function: 'abs(x)^3 + abs(y) - 0.5 - sin(3*x + t)/5' }), SQUARE],
  ['turning box', move({ shape: block, rotate: { angle: 't', axis: [1, 1, 0] } }), CUBE],
  ['difference', difference([block, ball({ center: [0.5, 0, 't/2'], radius: 0.4 })]), CUBE],
])('the %s passes', (_, shape, extent) => expectPass(checkShape(shape, extent), 4));

test('membership is compared with a given test', async () => {
  const within = (radius) => ({
    ...SQUARE,
    inside: ([x, y], t) => Math.hypot(x - t / 4, y) < radius,
  });
  await expectPass(checkShape(disc, within(0.6)), 5);
  await expectFailure(checkShape(disc, within(0.61)), 'membership', /disagrees/);
});

const withSolid = (change) => ({ ...disc, at: (time) => ({ localise: change(disc.at(time)) }) });
const withSurface = (change) =>
  withSolid((solid) => (lower, upper) => {
    const region = solid.localise(lower, upper);
    if (typeof region === 'boolean') return region;
    const { surface } = region;
    return { kind: 'below', surface: Object.assign(Object.create(surface), change(surface)) };
  });

const byCorners = withSolid((solid) => (lower, upper) => {
  const [first, second] = [lower, upper].map((corner) => solid.localise(corner, corner));
  return typeof first === 'boolean' && first === second ? first : solid.localise(lower, upper);
});
const unlisted = withSolid((solid) => (lower, upper) => ({
  kind: 'named',
  name: 'rim',
  region: solid.localise(lower, upper),
}));
const doubledGradient = withSurface((surface) => ({
  gradient(point, out) {
    surface.gradient(point, out);
    out[0] *= 2;
  },
}));

test.each([
  ['judging a box by its corners', byCorners, 'localise', /certain to miss/],
  ['an unlisted name', unlisted, 'localise', /"rim"/],
  ['a wrong gradient', doubledGradient, 'gradient', /differences/],
  [
    'a false plane',
    withSurface(() => ({ plane: { normal: [1, 0], offset: 0 } })),
    'gradient',
    /plane/,
  ],
  [
    'bounds from a corner',
    withSurface((surface) => ({ bounds: (lower, _, out) => surface.bounds(lower, lower, out) })),
    'bounds',
    /outside its bounds/,
  ],
  [
    'bounds that say nothing',
    withSurface(() => ({ bounds: (_, __, out) => out.set([-9, 9, -9, 9, -9, 9]) })),
    'bounds',
    /stay wide/,
  ],
  [
    'a rate of the wrong sign',
    withSurface((surface) => ({ rate: (point) => -surface.rate(point) })),
    'motion',
    /elsewhere/,
  ],
  ['denying that it moves', { ...disc, moving: false }, 'motion', /not moving/],
])('%s fails', (_, shape, property, reason) =>
  expectFailure(checkShape(shape, SQUARE), property, reason),
);

test('a box that misses the boundary is an error, not a pass', () =>
  expect(checkShape(disc, { min: [5, 5], max: [6, 6] })).rejects.toThrow(/too few cases/));
