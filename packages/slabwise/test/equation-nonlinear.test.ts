import fc from 'fast-check';
import { condition } from 'slabwise';
import { describe, expect, test } from 'vitest';
import {
  allExact,
  finalOnly,
  offsets,
  rates,
  result,
  square,
  stabilisations,
} from './equation-helpers.js';

const strip = { mesh: { min: [0, 0], max: [1, 0.1], cells: [16, 1] }, space: { order: 2 } };
const middle = { probes: { middle: [0.5, 0.05] } };
const ends = [{ on: ['xmin', 'xmax'], dirichlet: 0 }];

describe('Newton’s method', () => {
  test('reproduces a polynomial under every method, with u in every coefficient', async () => {
    await fc.assert(
      fc.asyncProperty(
        offsets,
        stabilisations,
        fc.constantFrom(undefined, 'dg', 'cg', 'bdf'),
        fc.constantFrom('cube', 'simplex'),
        fc.boolean(),
        async (offset, stabilisation, scheme, shape, supg) => {
          const { errors, steps } = await result({
            mesh: square(5, shape),
            time: scheme && { end: 0.3, slabs: 3, scheme, order: 2 },
            domain: { halfspace: { point: [`${0.8 + offset} - t/5`, 0], normal: [1, 0] } },
            equation: { diffusion: '1 + u', velocity: ['u', 0], reaction: 'u', supg },
            exact: '1 + x - y/2 + t',
            boundary: [...allExact, { on: 'ymax', robin: { coefficient: 'u', value: 'exact' } }],
            initial: scheme ? undefined : 1,
            stabilisation,
            report: finalOnly,
          });
          expect(errors.l2Final).toBeLessThan(1e-8);
          // A wrong Jacobian would converge linearly at best.
          expect(steps[0].newtonSteps).toBeLessThan(10);
        },
      ),
      { numRuns: 8 },
    );
  });

  test('has order 3 on a Fisher wave', async () => {
    const found = await rates((n) => ({
      mesh: { min: [-2, -1.5], max: [2, 1.5], cells: [12 * n, 9 * n] },
      time: { end: 0.2, slabs: 2 * n, order: 2 },
      space: { order: 2 },
      domain: { ball: { center: ['t - 0.25', 0], radius: 1.2 } },
      equation: { diffusion: 1, source: '6*u*(1 - u)' },
      exact: '1/(1 + exp(x - 5*t))^2',
      boundary: allExact,
      report: finalOnly,
    }));
    expect(found.l2Final).toBeGreaterThan(2.6);
  });

  test('solves Bratu’s problem, from text or from a function', async () => {
    // u(1/2) = 2 log cosh(a/4), where a = sqrt(2) cosh(a/4).
    let a = 0;
    for (let k = 0; k < 60; k++) a = Math.SQRT2 * Math.cosh(a / 4);
    for (const source of ['exp(u)', ({ u }) => Math.exp(u)]) {
      const { steps } = await result({
        ...strip,
        equation: { diffusion: 1, source },
        boundary: ends,
        report: middle,
      });
      expect(steps[0].probes.middle).toBeCloseTo(2 * Math.log(Math.cosh(a / 4)), 6);
    }
  });

  test.each([
    ['overshoot', '-atan(u - 1)', 10, 1],
    ['leave the formula’s range', '-log(u)', 30, 1],
    ['be zero', '-u^3 - u', 2, 0],
  ])('converges where a full step would %s', async (_, source, initial, root) => {
    const { steps, warnings } = await result({
      ...strip,
      equation: { diffusion: 1, source },
      initial,
      report: middle,
    });
    expect(steps[0].probes.middle).toBeCloseTo(root, 8);
    expect(warnings).toEqual([]);
  });

  // With Kirchhoff's transform K, the integral of the diffusion, K(u) is linear in x.
  test.each([
    ['1 + u', 1, (u) => u + u ** 2 / 2],
    ['1 + u', 2, (u) => u + u ** 2 / 2],
    ['1 + u', 10, (u) => u + u ** 2 / 2],
    ['1 + u^2', 3, (u) => u + u ** 3 / 3],
    ['exp(u)', 3, Math.exp],
    ['exp(-u)', 3, (u) => Math.exp(-u)],
  ])(
    'meets its Dirichlet data from afar: diffusion %s up to %d',
    async (diffusion, top, transform) => {
      const { steps } = await result({
        ...strip,
        equation: { diffusion },
        boundary: [...ends, { on: 'xmax', dirichlet: top }],
        report: middle,
      });
      const share =
        (transform(steps[0].probes.middle) - transform(0)) / (transform(top) - transform(0));
      expect(share).toBeCloseTo(0.5, 2);
    },
  );

  test('starts from nodal values at a modal order', async () => {
    const { errors, steps } = await result({
      mesh: square(3),
      space: { order: 4 },
      domain: { halfspace: { point: [0.8, 0], normal: [1, 0] } },
      equation: { diffusion: 1, reaction: 'u' },
      exact: '1 + x^3*y',
      boundary: allExact,
    });
    expect(errors.l2Final).toBeLessThan(1e-8);
    expect(steps[0].newtonSteps).toBeLessThan(3);
  });

  test('fails with the time, the residuals and a cure', async () => {
    await expect(
      result({ ...strip, equation: { diffusion: 1, source: '9*exp(u)' }, boundary: ends }),
    ).rejects.toThrow(/Newton.*residual history is \d\.\de.*first guess/);
    // u' = u^2 blows up at t = 1.
    const blowUp = {
      ...strip,
      time: { end: 2, slabs: 4, order: 0 },
      equation: { diffusion: 1, source: 'u^2' },
      initial: 1,
    };
    await expect(result(blowUp)).rejects.toMatchObject({
      kind: 'computation',
      time: 0.5,
      message: expect.stringMatching(/between t = 0 and 0.5, Newton.*residual history.*more slabs/),
    });
  });

  test('checks the data at the solution, and takes a step function for nonlinear', async () => {
    const held = { ...strip, boundary: [{ on: ['xmin', 'xmax'], dirichlet: 2 }], initial: 2 };
    await expect(result({ ...held, equation: { diffusion: '1 - u' } })).rejects.toMatchObject({
      path: ['equation', 'diffusion'],
    });
    const { steps } = await result({
      ...held,
      equation: { diffusion: 1, source: 'u > 1 ? 8 : 0' },
      report: middle,
    });
    expect(steps[0].probes.middle).toBeCloseTo(3, 8);
  });

  test('condition takes the Jacobian at the initial value', async () => {
    const [linear, nonlinear] = await Promise.all(
      [{ reaction: 6 }, { source: '-u^2' }].map((terms) =>
        condition({ ...strip, initial: 3, equation: { diffusion: 1, ...terms } }),
      ),
    );
    expect(nonlinear.stiffness / linear.stiffness).toBeCloseTo(1, 6);
  });
});

describe('SUPG', () => {
  const layer = async (supg) => {
    const probes = Object.fromEntries([8, 9, 10, 11].map((k) => [`p${k}`, [k / 16, 0.5]]));
    const { steps } = await result({
      mesh: square(16),
      domain: { halfspace: { point: [0.93, 0], normal: [1, 0], name: 'outlet' } },
      equation: { diffusion: 2e-3, velocity: [1, 0], source: 1, supg },
      boundary: [{ on: ['xmin', 'outlet'], dirichlet: 0 }],
      report: { probes },
    });
    return Math.max(
      ...Object.entries(steps[0].probes).map(([name, u]) => Math.abs(u - probes[name][0])),
    );
  };

  test('keeps an outflow layer from the rest', async () => {
    expect(await layer(true)).toBeLessThan(2e-3);
    expect(await layer(false)).toBeGreaterThan(0.05);
  });

  test('is consistent in space and time, and finite where nothing moves', async () => {
    for (const diffusion of [0, 0.1]) {
      const { errors } = await result({
        mesh: square(5),
        time: { end: 0.4, slabs: 2, order: 2 },
        space: { order: 2 },
        domain: { halfspace: { point: ['0.75 - t/5', 0], normal: [1, 0] } },
        equation: { diffusion, velocity: ['y > 0.4 ? 1 : 0', 0], supg: true },
        exact: 'x^2*t^2 + y*t',
        boundary: allExact,
        report: finalOnly,
      });
      expect(errors.l2Final).toBeLessThan(1e-10);
    }
  });
});
