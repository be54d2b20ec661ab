import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { checkStabilisation, checkTimeScheme } from '@slabwise/verify';
import { solve } from 'slabwise';
import { describe, expect, test } from 'vitest';
import patchPlugin, { facetPatch } from '../examples/plugins/facet-patch.mjs';
import thetaPlugin, { thetaScheme } from '../examples/plugins/theta.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (file) => readFileSync(`${ROOT}/${file}`, 'utf8');
const GUIDE = read('docs/extending.md');
const PLUGINS = ['facet-patch', 'theta'].map((name) => `docs/examples/plugins/${name}.mjs`);
const CHECKS = 'docs/examples/plugins/check.test.mjs';
const shell = (line) => spawnSync(line, { cwd: ROOT, shell: true, encoding: 'utf8' });

test('both pass their conformance checks, on plain Node', () => {
  const { status, stdout } = shell(`node --test --test-reporter=tap ${CHECKS}`);
  expect(status, stdout).toBe(0);
  expect(stdout).toContain('# pass 2');
});

test('the checks notice the two slips that the guide names', async () => {
  const weak = checkStabilisation(facetPatch({ gamma: 0.1 }), {
    only: ['positivity'],
    cellShapes: ['simplex'],
    seed: 1,
  });
  await expect(weak).rejects.toMatchObject({ property: 'positivity' });
  const scheme = thetaScheme();
  const plan = (times, index) => ({ ...scheme.plan(times, index), reach: [] });
  await expect(checkTimeScheme({ ...scheme, plan })).rejects.toMatchObject({ property: 'plan' });
});

test.each([
  [{ stabilisation: { method: 'patch', gamma: -1 } }, ['stabilisation', 'gamma']],
  [{ time: { end: 1, slabs: 2, scheme: 'theta', theta: 0.2 } }, ['time', 'theta']],
])('a bad option is refused at its key: %j', (keys, path) => {
  const problem = {
    mesh: { min: [0, 0], max: [1, 1], cells: [2, 2] },
    equation: { diffusion: 1 },
    ...keys,
  };
  expect(() => solve(problem, { plugins: [patchPlugin, thetaPlugin] })).toThrow(
    expect.objectContaining({ path }),
  );
});

describe('the guide', () => {
  test.each(PLUGINS)('builds %s: short, and with public imports only', (file) => {
    const text = read(file);
    expect(text.trimEnd().split('\n').length).toBeLessThanOrEqual(80);
    for (const [, source] of text.matchAll(/from '(.*?)'/g))
      expect(source).toMatch(/^@slabwise\/[\w-]+$/);
  });

  test('shows the facet patch as it is', () => {
    expect(GUIDE).toContain(`\`\`\`js\n${read(PLUGINS[0])}\`\`\``);
  });

  const commands = [...GUIDE.matchAll(/```sh\n(node [^]*?)\n```/g)].map(([, line]) =>
    line.replaceAll('\\\n', ' '),
  );

  test('loads each plugin in some command', () => {
    for (const file of PLUGINS) expect(commands.join()).toContain(`--plugin ${file}`);
  });

  test.each(commands)('has a command that works as typed: %s', (line) => {
    const { status, stdout, stderr } = shell(`${line} --json`);
    expect(status, stderr).toBe(0);
    const { errors, statistics } = JSON.parse(stdout);
    expect(errors.l2Final).toBeLessThan(0.01);
    expect(statistics.patches > 0).toBe(line.includes('method=patch'));
  });
});

test('the examples have sound types', () => {
  const { status, stdout } = shell('npx --no-install tsc --project docs/examples/plugins');
  expect(status, stdout).toBe(0);
});
