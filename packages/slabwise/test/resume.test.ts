import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { solve } from 'slabwise';
import { saveRun } from 'slabwise/node';

const problem = (time?, changes = {}) => ({
  mesh: { min: [0, 0], max: [1, 1], cells: [6, 6] },
  time: time && { end: 0.5, slabs: 5, ...time },
  domain: { ball: { center: ['0.35 + t/3', 0.5], radius: 0.27, name: 'rim' } },
  equation: { diffusion: 0.1 },
  exact: 'sin(3*x + t) * y',
  boundary: [
    { on: 'rim', dirichlet: 'exact' },
    { on: 'xmax', dirichlet: 1 },
  ],
  report: { integrals: { mass: 'u' }, probes: { left: [0.15, 0.5] } },
  ...changes,
});
const answer = ({ seconds: _seconds, resumedFrom: _resumedFrom, ...rest }) => rest;

async function checkpointOf(stated, slabs = Infinity, options = {}) {
  const run = solve(stated, options);
  for await (const slab of run) if (slab.index + 1 === slabs) break;
  return run.checkpoint('a note');
}

async function resumed(stated, checkpoint, options = {}) {
  const run = solve(stated, options);
  expect(await run.restore(checkpoint)).toBe('a note');
  return run.result();
}

describe.each([
  [{ scheme: 'dg' }, 0],
  [{ scheme: 'cg' }, 1],
  [{ scheme: 'bdf', order: 1 }, 1],
  [{ scheme: 'bdf', order: 3 }, 3],
])('with %o', (scheme, lookahead) => {
  it('a run goes on from any slab to the very same result', async () => {
    const stated = problem(scheme, { solver: lookahead === 1 ? 'gmres' : 'direct' });
    const run = solve(stated);
    const checkpoints = [run.checkpoint('a note')];
    for await (const _ of run) checkpoints.push(run.checkpoint('a note'));
    expect(run.warnings.join()).toMatch(/xmax had no effect/);
    for (const [slabs, checkpoint] of checkpoints.entries()) {
      const result = await resumed(stated, checkpoint);
      expect(result.resumedFrom).toBe(slabs);
      expect(answer(result)).toEqual(answer(run.summary()));
    }
  });

  it('a finished run extends to the result of an unbroken one', async () => {
    const [short, long] = [4, 8].map((slabs) => problem({ ...scheme, end: slabs / 8, slabs }));
    // By way of a second checkpoint, which must pass on the settled state.
    const middle = solve(short);
    await middle.restore(await checkpointOf(short, 3));
    await middle.result();
    const result = await resumed(long, middle.checkpoint('a note'));
    expect(result.resumedFrom).toBe(4 - lookahead);
    expect(answer(result)).toEqual(answer(await solve(long).result()));
  });
});

it.each([
  {
    equation: { type: 'two-phase', diffusion: [1, 2], henry: [1, 3] },
    exact: undefined,
    initial: ['x', 'y'],
    boundary: [],
  },
  {
    equation: { type: 'navier-stokes', viscosity: 1 },
    space: { order: 2 },
    exact: { u: ['y*y*t', 'x'], p: 'x' },
    boundary: [{ on: 'rim', dirichlet: 'exact' }],
    report: { probes: { middle: [0.4, 0.5] }, forces: ['rim'] },
  },
])('extends a run of $equation.type', async (changes) => {
  const [short, long] = [2, 3].map((slabs) =>
    problem({ end: slabs / 16, slabs, order: 0 }, changes),
  );
  const result = await resumed(long, await checkpointOf(short));
  expect(result.resumedFrom).toBe(2);
  expect(answer(result)).toEqual(answer(await solve(long).result()));
});

it('restores a steady problem', async () => {
  const stated = problem(undefined, { exact: 'x*x' });
  const result = await resumed(stated, await checkpointOf(stated));
  expect(result.resumedFrom).toBe(1);
  expect(answer(result)).toEqual(answer(await solve(stated).result()));
});

describe('a checkpoint', () => {
  it('allows another title, another order of keys, and round-off in the times', async () => {
    const checkpoint = await checkpointOf(problem({ end: 0.3, slabs: 3 }));
    const later = { ...problem({ end: 0.7, slabs: 7 }), title: 'Longer' };
    later.mesh = { cells: [6, 6], max: [1, '1'], min: [0, 0] };
    const [result, whole] = [await resumed(later, checkpoint), await solve(later).result()];
    expect(result.resumedFrom).toBe(3);
    expect(result.errors.dg).toBeCloseTo(whole.errors.dg, 12);
  });

  it.each([
    [problem({}, { equation: { diffusion: 0.2 } }), /equation.diffusion has changed/],
    [problem({ scheme: 'cg' }), /time.scheme is new/],
    [problem({}, { report: { integrals: { mass: 'u' } } }), /report.probes is gone/],
    [problem({ end: 1 }), /slab 1 ended at t = 0.1, and now ends at 0.2.*time.slabs=10/],
    [problem({ end: 0.3, slabs: 3 }), /only move later/],
    [problem({ start: 0.1 }), /started at t = 0/],
    [problem(), /not steady/],
  ])('names a change of the problem: %#', async (other, message) => {
    const restoring = solve(other).restore(await checkpointOf(problem({}), 1));
    await expect(restoring).rejects.toThrow(message);
    await expect(restoring).rejects.toMatchObject({ kind: 'input', code: 'changed' });
  });

  it('notices a change within a function, a plugin or a file', async () => {
    let [diffusion, bytes] = [0.1, Uint8Array.of(1)];
    const solid = { localise: () => true };
    const filed = {
      summary: '',
      options: (kit) => kit.z.object({ file: kit.file() }),
      create: () => ({ names: [], moving: false, at: () => solid }),
    };
    const options = { plugins: [{ name: 'mine', shapes: { filed } }], readFile: () => bytes };
    const stated = problem(
      {},
      {
        domain: { filed: { file: 'a.bin' } },
        equation: { diffusion: () => diffusion },
        exact: undefined,
        boundary: undefined,
        initial: 'x',
      },
    );
    const checkpoint = await checkpointOf(stated, 3, options);
    const restore = (changes = {}) => solve(stated, { ...options, ...changes }).restore(checkpoint);
    await restore();
    const plugins = [...options.plugins, { name: 'more' }];
    await expect(restore({ plugins })).rejects.toThrow(/the plugin more is new/);
    diffusion = 0.1001;
    await expect(restore()).rejects.toThrow(/now gives another solution/);
    bytes = Uint8Array.of(2);
    await expect(restore()).rejects.toThrow(/the file a.bin has changed/);
  });

  it('comes too late after the first slab', async () => {
    const run = solve(problem({ slabs: 1 }));
    await run.result();
    await expect(run.restore(run.checkpoint())).rejects.toThrow(/before its first slab/);
  });
});

describe('a folder', () => {
  let root;
  beforeEach(() => void (root = mkdtempSync(join(tmpdir(), 'slabwise-'))));
  afterEach(() => (vi.restoreAllMocks(), rmSync(root, { recursive: true })));
  const contents = (name) =>
    Object.fromEntries(
      readdirSync(join(root, name))
        .filter((file) => /\.(?:vtu|pvd|csv|txt)$/.test(file))
        .map((file) => [file, readFileSync(join(root, name, file), 'latin1')]),
    );
  /** A writer with state both in the checkpoint and in a file that it replaces. */
  const counter = (onSlab = (_slab) => {}) => {
    const open = (folder, { restored }) => {
      let count = restored?.state ?? 0;
      return {
        async slab(slab) {
          const before = new TextDecoder().decode(await folder.read('count.txt'));
          await folder.write('count.txt', `${before} ${++count}`);
          onSlab(slab);
        },
        save: async () => count,
      };
    };
    return [{ name: 'counter', writers: { counter: { summary: '', create: () => ({ open }) } } }];
  };
  const save = (stated, name, options = {}) =>
    saveRun(solve(stated), join(root, name), { plugins: counter(), ...options });

  it('resumes to the files of an unbroken run, from a copy taken during any slab', async () => {
    const stated = problem({ scheme: 'bdf', order: 2, slabs: 4 });
    const copy = ({ index }) =>
      cpSync(join(root, 'whole'), join(root, `${index}`), { recursive: true });
    const whole = await save(stated, 'whole', { plugins: counter(copy) });
    expect(contents('whole')['count.txt']).toBe(' 1 2 3 4');
    for (const name of ['0', '1', '2', '3', 'whole']) {
      const result = await save(stated, name, { resume: true });
      expect(result.resumedFrom > 0).toBe(name !== '0');
      expect(answer(result)).toEqual(answer(whole));
      expect(contents(name)).toEqual(contents('whole'));
    }
  });

  it('extends to the files of an unbroken run', async () => {
    const [short, long] = [3, 4].map((slabs) => problem({ scheme: 'cg', end: slabs / 8, slabs }));
    await save(short, 'out');
    await save(short, 'out', { resume: true });
    expect((await save(long, 'out', { resume: true })).resumedFrom).toBe(2);
    await save(long, 'whole');
    expect(contents('out')).toEqual(contents('whole'));
  });

  it('resumes after a failed write, without the files that the user deleted for room', async () => {
    const stated = problem({ slabs: 3 });
    const full = ({ index }) => {
      if (index === 1) throw new Error('the disk is full');
    };
    await expect(save(stated, 'out', { plugins: counter(full) })).rejects.toThrow('is full');
    for (const file of ['solution-000001.vtu', 'history.csv']) rmSync(join(root, 'out', file));
    const onStart = vi.fn();
    await save(stated, 'out', { resume: true, onStart });
    expect(onStart).toHaveBeenCalledWith(1, [expect.stringMatching(/has lost 2 files/)]);
    await save(stated, 'whole');
    expect(contents('out')['history.csv']).toBe(contents('whole')['history.csv']);
    expect(contents('out')['solution.pvd'].match(/\d(?=\.vtu)/g)).toEqual(['2', '3']);
  });

  it('is left as it is by a refusal, and a damaged checkpoint does not block a new start', async () => {
    await save(problem({ slabs: 2 }), 'out');
    const before = contents('out');
    await expect(save(problem({ slabs: 3 }), 'out', { resume: true })).rejects.toThrow(/slab 1/);
    writeFileSync(join(root, 'out/checkpoint.slabwise'), 'slabwise checkpoint, format 1\n{');
    await expect(save(problem({ slabs: 2 }), 'out', { resume: true })).rejects.toThrow(
      /cannot resume from .*checkpoint.slabwise: the checkpoint is damaged/,
    );
    expect(contents('out')).toEqual(before);
    expect((await save(problem({ slabs: 2 }), 'out')).status).toBe('done');
  });

  it('is not cleared of a long unfinished run', async () => {
    const now = performance.now();
    const onSlab = ({ index }) => {
      vi.spyOn(performance, 'now').mockReturnValue(now + 3601e3);
      if (index === 1) throw new Error('stop');
    };
    await expect(save(problem({}), 'out', { onSlab })).rejects.toThrow('stop');
    await expect(save(problem({}), 'out')).rejects.toThrow(/2 of 5 slabs, which took 60 minutes/);
  });
});
