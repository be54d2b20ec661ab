import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatPath } from '@slabwise/core';
import { box } from '@slabwise/geometry';
import { defineEntry, definePlugin, inspect, isSlabwiseError, solve } from 'slabwise';

const disc = (more = {}) => ({ ball: { center: [0.5, 0.5], radius: 0.4, ...more } });
const BASE = {
  mesh: { min: [0, 0], max: [1, 1], cells: [8, 8] },
  time: { end: 1, slabs: 2 },
  domain: disc({ name: 'rim' }),
  equation: { diffusion: 1 },
  initial: 'x',
  boundary: [{ on: 'rim', dirichlet: 0 }],
  report: { integrals: { mass: 'u' }, probes: { middle: [0.5, 0.5] } },
};
const nested = (depth) => (depth ? { complement: nested(depth - 1) } : disc());

async function failure(changes, options = {}) {
  try {
    await solve({ ...BASE, ...changes }, options).result();
  } catch (error) {
    return error;
  }
  throw new Error('it was accepted');
}

describe('a wrong problem', () => {
  it.each([
    ['version', { version: 2, future: 1 }, /newer/],
    ['domian', { domian: disc() }, /Did you mean "domain"/],
    ['mesh', { mesh: undefined }, /missing/],
    ['mesh.cells', { mesh: { ...BASE.mesh, cells: [2000, 2000] }, space: { order: 4 } }, /GB/],
    ['mesh.max[1]', { mesh: { ...BASE.mesh, max: [1, 't'] } }, /constant/],
    ['let.a', { let: { a: [1] } }, /formula, but is a list/],
    ['let.a', { let: { a: 'a + 1' } }, /a/],
    ['time.slab', { time: { end: 1, slab: 2 } }, /Did you mean "slabs"/],
    ['time.slabs', { time: { end: 1 } }, /missing/],
    ['time.slabs', { time: { end: 1, slabs: 1e9 } }, /limit of 100000/],
    ['time.end', { time: { start: 1, end: 1, slabs: 1 } }, /after the start/],
    ['time.end', { time: { end: 1, points: [0, 1] } }, /either/],
    ['time.points[2]', { time: { points: [0, 1, 1] } }, /increase/],
    ['space.order', { space: { order: 1.5 } }, /whole number, but is 1.5/],
    ['space.order', { space: { order: 0 } }, /at least 1/],
    ['stabilisation', { stabilisation: 'magic' }, /Known: aggregation/],
    ['solver.metod', { solver: { metod: 'direct' } }, /Did you mean "method"/],
    ['domain.union[1].bal', { domain: { union: [disc(), { bal: {} }] } }, /Did you mean "ball"/],
    ['domain.ball.radius', { domain: disc({ radius: undefined }) }, /missing/],
    ['domain.ball.center[0]', { domain: disc({ center: ['x', 0] }) }, /only t/],
    ['domain.ball.name', { domain: disc({ name: 'xmin' }) }, /reserved/],
    ['domain.box', { domain: { ...disc(), box: {} } }, /under union/],
    [`domain${'.complement'.repeat(32)}`, { domain: nested(40) }, /limit of 32/],
    ['equation.difusion', { equation: { difusion: 1 } }, /Did you mean "diffusion"/],
    ['equation.velocity', { equation: { diffusion: 1, velocity: [1, 2, 3] } }, /list of 2/],
    ['equation.exact', { equation: { diffusion: 1, exact: 'x' } }, /top level/],
    ['exact', { exact: 'sinn(x)' }, /sinn/],
    [
      'boundary[0].on[1]',
      { boundary: [{ on: ['all', 'rin'], dirichlet: 0 }] },
      /Did you mean "rim"/,
    ],
    ['report.probes.a', { report: { probes: { a: 1 } } }, /list of 2/],
    ['report.errors[0]', { report: { errors: ['l2final'] } }, /Did you mean "l2Final"/],
  ])('is refused at %s', async (path, changes, cause) => {
    const error = await failure(changes);
    expect(error).toMatchObject({ kind: 'input', message: expect.stringMatching(cause) });
    expect(formatPath(error.path)).toBe(path);
    expect(error.message.startsWith(`${path}: `)).toBe(true);
  });

  it.each([
    ['equation.source', { equation: { diffusion: 1, source: 'sqrt(x - 0.5)' } }],
    [
      'equation.velocity[1]',
      { equation: { diffusion: 1, velocity: [0, ({ t }) => Math.log(0.6 - t)] } },
    ],
    ['equation.diffusion', { equation: { diffusion: 'x - 0.5' } }],
    ['initial', { initial: 'log(x - 0.5)' }],
    ['exact', { exact: 'log(x - 0.5)' }],
    ['boundary[0].dirichlet', { boundary: [{ on: 'all', dirichlet: 'sqrt(-y)' }] }],
    ['report.integrals.a', { report: { integrals: { mass: 'u', a: 'log(u - 5)' } } }],
    ['domain.ball.radius', { domain: disc({ name: 'rim', radius: '0.4 + sqrt(0.01 - t/45)/10' }) }],
    ['domain.union[1].ball', { domain: { union: [BASE.domain, disc({ radius: '0.1 - t' })] } }],
    [
      'domain.levelset.function',
      { domain: { levelset: { function: 'sqrt(x - 0.3) - 0.6', name: 'rim' } } },
    ],
  ])('blames %s for a bad value met while computing', async (path, changes) => {
    expect(formatPath((await failure(changes)).path ?? [])).toBe(path);
  });

  it('never fails with anything but an input error, whatever stands for a key', () => {
    const paths = (value) =>
      typeof value === 'object'
        ? [
            [],
            ...Object.entries(value).flatMap(([key, child]) =>
              paths(child).map((path) => [key, ...path]),
            ),
          ]
        : [[]];
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(NaN, Infinity, -1, 0, '', [], {}),
    );
    fc.assert(
      fc.property(fc.constantFrom(...paths(BASE).slice(1)), odd, (path, value) => {
        const problem = structuredClone(BASE);
        path.slice(0, -1).reduce((parent, key) => parent[key], problem)[path.at(-1)] = value;
        try {
          return solve(problem).slabCount > 0;
        } catch (error) {
          if (!isSlabwiseError(error)) throw error;
          return error.kind === 'input';
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('a plugin', () => {
  const plugin = definePlugin({
    name: 'squares',
    shapes: {
      square: defineEntry({
        summary: 'A square at the origin',
        options: ({ z, number }) => z.object({ side: z.union([z.literal('half'), number()]) }),
        create: ({ side }) =>
          box({ min: [0, 0], max: Array(2).fill(side === 'half' ? 0.5 : side) }),
      }),
    },
  });

  it('adds a shape that takes formulas and a name', () => {
    const domain = { square: { side: '2*a', name: 'edge' } };
    const { volume, boundary } = inspect(
      { let: { a: 0.15 }, mesh: BASE.mesh, domain },
      { plugins: [plugin] },
    );
    expect(volume).toBeCloseTo(0.09, 12);
    expect(boundary.edge).toBeCloseTo(1.2, 12);
  });

  it.each([
    [{ sid: 1 }, /square.sid: .*Did you mean "side"/],
    [{ side: 'sinn(1)' }, /square.side: .*sinn/],
  ])('has its options checked: %j', async (square, message) => {
    expect((await failure({ domain: { square } }, { plugins: [plugin] })).message).toMatch(message);
  });
});
