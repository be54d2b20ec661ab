import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { aggregation } from '@slabwise/aggregation';
import { ball } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { directSolver } from '@slabwise/solvers';
import { inspect, solve } from 'slabwise';

const mesh = { min: [0, 0], max: [1, 1], cells: [8, 8] };
const disc = { center: ['0.45 + t/10', 0.5], radius: 0.4 };
const PROBLEM = {
  title: 'Linear',
  mesh,
  time: { end: 1, slabs: 3 },
  domain: { ball: disc },
  equation: { diffusion: 1 },
  exact: 'x + t',
  boundary: [{ on: 'all', dirichlet: 'exact' }],
};

function refusal(work) {
  try {
    work();
  } catch (error) {
    return error.message;
  }
}

describe('solve', () => {
  it('pauses when a loop is left, and finishes in result()', async () => {
    const run = solve(PROBLEM);
    for await (const slab of run) {
      expect(slab.value([0.5, 0.5], 0.1)).toBeCloseTo(0.6, 4);
      break;
    }
    expect(run.summary()).toMatchObject({ status: 'interrupted', steps: { length: 1 } });
    expect(await run.result()).toMatchObject({
      title: 'Linear',
      status: 'done',
      steps: { length: 3 },
    });
    expect((await run.result()).errors.l2Final).toBeLessThan(1e-4);
  });

  it('gives the same answer from values and functions as from names and text', async () => {
    const report = { integrals: { energy: 'u^2' } };
    const common = { time: PROBLEM.time, report };
    const byName = solve({
      ...common,
      mesh,
      domain: { ball: disc },
      equation: { diffusion: '1 + x' },
      initial: 'x*y',
      solver: 'direct',
    });
    const byValue = solve({
      ...common,
      mesh: cartesianMesh(mesh),
      domain: { union: [ball(disc)] },
      equation: { diffusion: ({ x }) => 1 + x },
      initial: ({ x, y }) => x * y,
      stabilisation: aggregation(),
      solver: { method: directSolver() },
    });
    const energy = async (run) => (await run.result()).steps[2].integrals.energy;
    expect(await energy(byValue)).toBeCloseTo(await energy(byName), 10);
  });

  it('refuses options that a method given as a value would ignore', () => {
    expect(() =>
      solve({ ...PROBLEM, stabilisation: { method: aggregation(), threshold: 0.5 } }),
    ).toThrow(/^stabilisation.threshold: .*ignore/);
  });

  it('takes constant formulas for numbers, and ends exactly at the end', async () => {
    const run = solve({
      ...PROBLEM,
      let: { T: 0.7, n: 4 },
      mesh: { ...mesh, cells: ['2*n', 8] },
      time: { start: 0.1, end: 'T', slabs: 'n - 1' },
    });
    expect((await run.result()).steps.map(({ t }) => t)).toEqual([
      expect.closeTo(0.3),
      expect.closeTo(0.5),
      0.7,
    ]);
  });

  it("stops with the signal's reason, and keeps the steps so far", async () => {
    const controller = new AbortController();
    const run = solve(PROBLEM, { signal: controller.signal });
    await run[Symbol.asyncIterator]().next();
    controller.abort('enough');
    await expect(run.result()).rejects.toBe('enough');
    expect(run.summary()).toMatchObject({ status: 'interrupted', steps: { length: 1 } });
  });

  it('fails again when asked again', async () => {
    const run = solve({ ...PROBLEM, equation: { diffusion: 1, source: 'sqrt(0.5 - t)' } });
    await expect(run.result()).rejects.toThrow(/^equation.source/);
    await expect(run.result()).rejects.toThrow(/^equation.source/);
    expect(run.summary()).toMatchObject({ status: 'failed', steps: { length: 1 } });
  });

  it('counts only the part of the mesh near the domain against the memory limit', () => {
    const large = { ...PROBLEM, mesh: { ...mesh, cells: [1000, 1000] } };
    const small = { ball: { ...disc, radius: 0.05 } };
    expect(() => solve(large, { memoryLimit: 5e8 })).toThrow(/limit is 0.5 GB/);
    expect(solve({ ...large, domain: small }, { memoryLimit: 5e8 }).slabCount).toBe(3);
  });

  it('allows for the wider matrix of a ghost penalty', () => {
    // Measured: 0.37 GB with aggregation, and 0.83 GB with the face penalty.
    const sphere = {
      mesh: { min: [-0.6, -0.6, -0.6], max: [0.6, 0.6, 0.6], cells: [18, 18, 18] },
      time: { end: 0.1, slabs: 2, order: 2 },
      space: { order: 2 },
      domain: { ball: { center: [0, 't', 0], radius: 0.5 } },
      equation: { diffusion: 1 },
      initial: 'x',
    };
    const penalised = { ...sphere, stabilisation: { method: 'face' } };
    expect(solve(sphere, { memoryLimit: 5e8 }).slabCount).toBe(2);
    expect(() => solve(penalised, { memoryLimit: 5e8 })).toThrow(/limit is 0.5 GB/);
    expect(solve(penalised, { memoryLimit: 1e9 }).slabCount).toBe(2);
  });

  it('names cures for a lack of memory that work', () => {
    const sized = (cells, method) => ({
      ...PROBLEM,
      mesh: { ...mesh, cells: [cells, cells] },
      solver: { method },
    });
    const options = { memoryLimit: 1e9 };
    const [, percent] = /about (\d+)% of the cells.*order\.$/.exec(
      refusal(() => solve(sized(2000, 'auto'), options)),
    );
    expect(solve(sized(20 * percent, 'auto'), options).slabCount).toBe(3);
    expect(() => solve(sized(20 * percent, 'direct'), options)).toThrow(/solver auto it fits/);
  });

  it.each(['8GB', -1, NaN])('refuses a memory limit of %s', (memoryLimit) => {
    expect(() => solve(PROBLEM, { memoryLimit })).toThrow(/memoryLimit must be a positive number/);
  });

  it('bundles for a browser', () => {
    const { metafile } = buildSync({
      entryPoints: ['packages/slabwise/src/index.ts'],
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
      metafile: true,
    });
    const inputs = Object.keys(Object.values(metafile.outputs)[0].inputs);
    expect(inputs.filter((input) => /commander|src\/node\//.test(input))).toEqual([]);
  });
});

describe('inspect', () => {
  it('measures every named boundary at the given time', () => {
    const inner = { ball: { center: ['t', 0.5], radius: 0.25, name: 'rim' } };
    const { volume, boundary, cells } = inspect(
      { mesh, domain: { union: [inner], name: 'body' } },
      { at: 1 },
    );
    expect(volume).toBeCloseTo(Math.PI / 32, 8);
    const arc = expect.closeTo(Math.PI / 4, 7);
    expect(boundary).toMatchObject({ rim: arc, body: arc, xmax: expect.closeTo(0.5, 10), xmin: 0 });
    expect(cells.interior + cells.cut + cells.exterior).toBe(64);
  });

  it('looks at the start, and leaves the equation unread', () => {
    expect(
      inspect({ mesh, time: { start: 2, end: 3, slabs: 1 }, equation: { type: 'unknown' } }),
    ).toMatchObject({ t: 2, volume: expect.closeTo(1) });
  });
});
