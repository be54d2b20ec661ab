// Worker threads load the built packages, so these tests do too.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { solve } from '../dist/node/index.js';

const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
afterAll(() => rmSync(folder, { recursive: true }));

const patchModule = new URL('../../../docs/examples/plugins/facet-patch.mjs', import.meta.url);
const { default: patch } = await import(patchModule.href);

/** Just large enough to repay a second thread. */
const PROBLEM = {
  mesh: { min: [-1, -1], max: [1, 1], cells: [48, 48] },
  time: { end: 0.2, slabs: 12, order: 2 },
  space: { order: 2 },
  domain: { ball: { center: ['t/2', 0], radius: 0.8 } },
  equation: { diffusion: 0.1 },
  initial: 'exp(-x^2)',
  stabilisation: { method: 'patch' },
  report: { integrals: { energy: 'u^2' } },
};

describe('solve on threads', () => {
  it('loads a plugin in a worker, and gives the result of one thread', async () => {
    const [witness, log] = ['witness.mjs', 'log'].map((name) => join(folder, name));
    writeFileSync(
      witness,
      `import { writeFileSync } from 'node:fs';
       import { isMainThread } from 'node:worker_threads';
       writeFileSync(${JSON.stringify(log)}, isMainThread ? 'main' : 'worker');
       export { default } from ${JSON.stringify(patchModule.href)};`,
    );
    const options = { plugins: [patch], pluginModules: [pathToFileURL(witness)] };
    const run = solve(PROBLEM, { ...options, threads: 2 });
    // Pause after one slab, or this thread may finish them all before the worker has loaded.
    await run[Symbol.asyncIterator]().next();
    await expect.poll(() => readFileSync(log, 'utf8'), { timeout: 60_000 }).toBe('worker');
    const two = await run.result();
    const one = await solve(PROBLEM, { ...options, threads: 1 }).result();
    expect(two.steps).toEqual(one.steps);
  });

  it.each([
    [{ pluginModules: [patchModule] }, /pass their default exports as plugins/],
    [{ plugins: [patch], pluginModules: patchModule }, /must be a list/],
    [{ plugins: [patch], pluginModules: ['./absent.mjs'] }, /^pluginModules .*no such file/],
  ])('checks the modules at once, even for one thread: %#', (options, message) => {
    expect(() => solve(PROBLEM, { ...options, threads: 1 })).toThrow(message);
  });
});
