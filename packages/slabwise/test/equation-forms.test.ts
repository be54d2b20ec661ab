import {
  boundary,
  cells,
  defineEquation,
  dot,
  inPhase,
  integral,
  interfaces,
  subtract,
  times,
} from '@slabwise/assembly';
import { expect, test } from 'vitest';
import { result, square } from './equation-helpers.js';

const half = { mesh: square(5), domain: { halfspace: { point: [0.5, 0], normal: [1, 0] } } };

test('fields of different phases, orders and kinds couple on the interface', async () => {
  // Heat passes from a wall at 1, through two solids and three films of resistance 1, to a wall at 0.
  const equation = defineEquation(({ field, vectorField, grad }) => {
    const [a, v] = field('a', { order: 2 });
    const [flux, r] = vectorField('flux', { phase: 'outside', exact: [0.25, 0] });
    const [b, w] = field('b', { phase: 'outside', exact: '0.5 - x/4' });
    return {
      residual: [
        integral(cells, dot(grad(a), grad(v))),
        integral(inPhase('outside', cells), dot(grad(b), grad(w)), dot(flux, r), dot(grad(b), r)),
        integral(interfaces, times(subtract(a, b), subtract(v, w))),
        integral(boundary('xmin'), times(subtract(a, 1), v)),
        integral(inPhase('outside', boundary('xmax')), times(b, w)),
      ],
    };
  });
  const report = { probes: { left: [0, 0.5], right: [1, 0.5] }, integrals: { flux: 'fluxx' } };
  const { probes, integrals } = (await result({ ...half, equation, report })).steps[0];
  const near = (value) => expect.closeTo(value, 10);
  expect(probes.left).toEqual({ a: near(0.75), flux: [0, 0], b: 0 });
  expect(probes.right).toEqual({ a: 0, flux: [near(0.25), near(0)], b: near(0.25) });
  expect(integrals.flux).toBeCloseTo(0.125, 10);
});

test('a field with no anchor has zero mean, and each field reports its error', async () => {
  const equation = defineEquation(({ field, grad, formula }) => {
    const [u, v] = field('u', { order: 2, anchors: [] });
    const [s, r] = field('s', { exact: 'x + 1' });
    return {
      residual: [
        integral(
          cells,
          dot(grad(u), grad(v)),
          times(formula('s^3 - (x + 1)^3 + s - x - 1', { s }), r),
        ),
        integral(boundary('xmin'), v),
        integral(boundary('all', ['walls']), times(-1, v)),
      ],
    };
  });
  const { steps, errors } = await result({
    ...half,
    equation,
    report: { probes: { at: [0.4, 0.5] } },
  });
  expect(steps[0].probes.at.u).toBeCloseTo(0.15, 9);
  expect(errors).toEqual({ s: expect.closeTo(0, 9) });
});

test.each([
  [/has no field there/, (u, v) => [integral(interfaces, times(u, v))]],
  [/test function of "u"/, () => []],
  [/entry 0 of residual/, () => [undefined]],
  [/Did you mean "initial"/, (u, v, field) => field('s', { intial: 1 })],
  [/starts with its measure/, (u, v) => [integral(times(u, v))]],
  [
    /uses "w" of the outside/,
    (u, v, field) => [integral(cells, times(field('w', { phase: 'outside' })[0], v))],
  ],
])('a slip in a form is named: %s', async (message, write) => {
  const equation = defineEquation(({ field }) => ({ residual: write(...field('u'), field) }));
  await expect(async () => result({ ...half, equation })).rejects.toThrow(message);
});
