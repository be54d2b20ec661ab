// These run the built command, as a user does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { decodeCheckpoint } from '@slabwise/io/internal';
import { main } from '../src/node/main.js';

const COMMAND = fileURLToPath(new URL('../bin/slabwise.js', import.meta.url));
const PROBLEM = `title: "Heat \\e[31m"
mesh: { min: [0, 0], max: [1, 1], cells: [4, 4] }
time: { end: 1, slabs: 4 }
equation:
  diffusion: 1
initial: x
report: { integrals: { mass: u } }
`;

let folder;
const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), 'utf8');
const frames = (name) => readdirSync(join(folder, name)).filter((file) => file.endsWith('.vtu'));
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
  write('heat.yaml', PROBLEM);
});
afterEach(() => rmSync(folder, { recursive: true }));

function start(line) {
  const child = spawn(process.execPath, [COMMAND, ...line.split(' ')], { cwd: folder });
  const heard = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (heard.out += chunk));
  child.stderr.on('data', (chunk) => (heard.err += chunk));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...heard })) };
}
const slabwise = (line) => start(line).ended;

async function inProcess(line, columns?) {
  const heard = { out: '', err: '' };
  const argv = line.split(' ').map((word) => word.replace('@', `${folder}/`));
  const status = await main(argv, {
    out: (text) => (heard.out += text),
    err: (text) => (heard.err += text.replaceAll(`${folder}/`, '')),
    lastWords: () => {},
    signal: new AbortController().signal,
    columns,
  });
  return { status, ...heard };
}

describe('slabwise run', () => {
  it('writes to a folder that it names, and prints no control characters', async () => {
    const { status, out, err } = await slabwise('run heat.yaml');
    expect(status).toBe(0);
    expect(out).toMatch(/^Heat \\u001b\[31m\nSolved 4 slabs[^]*integral mass +0.5\n.*output.heat/);
    expect(err).toContain('slab 4 of 4');
    expect(frames('output/heat')).toHaveLength(4);
    expect(JSON.parse(read('output/heat/result.json')).status).toBe('done');
    expect(read('output/heat/history.csv').split('\n')).toHaveLength(6);
  });

  it('prints only JSON with --json, even if a plugin talks, and writes nothing', async () => {
    write(
      'plugin.mjs',
      `console.log('loaded');
      export default { name: 'mine', stabilisations: { tally: { summary: '',
        options: ({ z, number }) => z.object({ mark: number() }),
        create: ({ mark }) => ({ stabilise: () => ({ statistics: { mark } }) }) } } };`,
    );
    const { out, err } = await slabwise(
      'run heat.yaml --json --plugin plugin.mjs --set stabilisation.method=tally --set stabilisation.mark=2^3',
    );
    expect(JSON.parse(out).statistics.mark).toBe(8);
    expect(err).toContain('loaded');
    expect(readdirSync(folder).toSorted()).toEqual(['heat.yaml', 'plugin.mjs']);
  });

  it('draws a bar on a terminal', async () => {
    const { err } = await inProcess('run @heat.yaml --json', 80);
    expect(err).toMatch(/\[#{24}\] slab 4 of 4/);
    expect(err).not.toContain('\n');
  });

  it('keeps the finished steps of a failed run, and no frame of the run before', async () => {
    await inProcess('run @heat.yaml --out @out');
    write('out/mine.vtu', 'mine');
    const { status, err } = await inProcess(
      'run @heat.yaml --out @out --set equation.source=sqrt(0.55-t)',
    );
    expect(status).toBe(1);
    expect(err).toMatch(/--set: equation.source: .*NaN.*\nKept 2 finished steps of 4 in out/);
    expect(frames('out')).toEqual(['mine.vtu', 'solution-000001.vtu', 'solution-000002.vtu']);
    expect(JSON.parse(read('out/result.json'))).toMatchObject({
      status: 'failed',
      steps: { length: 2 },
    });
  });

  it("refuses to replace a user's file", async () => {
    mkdirSync(join(folder, 'out'));
    write('out/history.csv', 'mine');
    expect(await inProcess('run @heat.yaml --out @out')).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^slabwise: out.history.csv is in the way/),
    });
    expect(readdirSync(join(folder, 'out'))).toEqual(['history.csv']);
  });

  it('stops on Ctrl-C with its finished steps', async () => {
    const { child, ended } = start('run heat.yaml --out out --set time.slabs=50000');
    await expect.poll(() => frames('out').length, { timeout: 60_000 }).toBeGreaterThan(1);
    child.kill('SIGINT');
    const { status, err } = await ended;
    const result = JSON.parse(read('out/result.json'));
    expect([status, result.status]).toEqual([130, 'interrupted']);
    expect(err).toContain(`Kept ${result.steps.length} finished steps of 50000 in out`);
    expect(read('out/solution.pvd').match(/<DataSet/g)).toHaveLength(result.steps.length);
    const { steps } = decodeCheckpoint(readFileSync(join(folder, 'out/checkpoint.slabwise')));
    expect(steps).toEqual(result.steps);
  });

  it('resumes after a kill, to the result of an unbroken run', async () => {
    const line = `run ${join(folder, 'heat.yaml')} --json --set time.slabs=100`;
    const { child, ended } = start(`${line} --out out`);
    await expect
      .poll(() => frames('out').length, { timeout: 60_000, interval: 5 })
      .toBeGreaterThan(1);
    child.kill('SIGKILL');
    await ended;
    const resumed = JSON.parse((await inProcess(`${line} --out @out --resume`)).out);
    const whole = JSON.parse((await inProcess(line)).out);
    expect(resumed.resumedFrom).toBeGreaterThan(0);
    expect(resumed.steps).toEqual(whole.steps);
    expect(read('out/solution.pvd').match(/<DataSet/g)).toHaveLength(100);
  });

  it('stops on Ctrl-C within a slab that never ends', async () => {
    write(
      'stuck.mjs',
      `import { writeSync } from 'node:fs';
      const stabilise = () => { writeSync(2, 'stuck'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); };
      export default { name: 'stuck', stabilisations: { stuck: { create: () => ({ stabilise }) } } };`,
    );
    const { child, ended } = start('run heat.yaml --plugin ./stuck.mjs --set stabilisation=stuck');
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, err: expect.stringContaining('interrupted') });
  });

  it('finishes when nobody reads its output', async () => {
    const { child, ended } = start('run heat.yaml --out out');
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await ended).status).toBe(0);
    expect(frames('out')).toHaveLength(4);
  });
});

describe('bad input', () => {
  it.each([
    [PROBLEM.replace('diffusion', 'difusion'), /^bad.yaml:5: equation.difusion: .*"diffusion"/],
    [PROBLEM.replace(', slabs: 4', ''), /^bad.yaml:3: time.slabs: .*missing/],
    [`${PROBLEM}initial: y\n`, /^bad.yaml:8: initial: .*twice/],
    [`${PROBLEM}"\\e[2J": 1\n`, /^bad.yaml:8: \\u001b\[2J: unknown key/],
  ])('gets one line with the file, line and key: %#', async (text, message) => {
    write('bad.yaml', text);
    const { status, out, err } = await inProcess('run @bad.yaml --json');
    expect([status, out, err.split('\n').length]).toEqual([2, '', 2]);
    expect(err).toMatch(message);
  });

  it.each([
    ['run @absent.yaml', /^absent.yaml: cannot read/],
    ['run @heat.yaml --set space.order=x', /^--set: space.order: must be/],
    ['run @heat.yaml --threads 0', /whole number/],
    ['run @heat.yaml --resume --json', /needs --out/],
    ['run @heat.yaml --resume --sweep time.end=1:2:2', /cannot be used with/],
    ['run @heat.yaml --plugin ./absent.js', /no such file/],
    ['run @heat.yaml --out --json', /name of a folder/],
    ['inspect @heat.yaml --at soon', /Give a number/],
    ['rum', /Did you mean run/],
  ])('exits with 2: %s', async (line, message) => {
    expect(await inProcess(line)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
  });
});

it('inspects, and prints help and its version', async () => {
  expect((await inProcess('inspect @heat.yaml')).out).toMatch(/volume +1\n +boundary all +4\n/);
  expect(await inProcess('run --help')).toMatchObject({
    status: 0,
    out: expect.stringContaining('--set'),
  });
  expect((await slabwise('--version')).out).toMatch(/^\d+\.\d+\.\d+/);
});
