// The examples and the schema come from the built package.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { readProblem } from '@slabwise/io';
import { solve } from 'slabwise';
import { fileReader } from 'slabwise/node';
import { main } from '../src/node/main.js';

const PLUGIN = `const options = ({ z, number }) => z.object({
  strength: number().describe('How hard'), mode: z.enum(['soft', 'firm']).default('soft') });
export default { name: 'mine', stabilisations: { patch: { summary: 'Patches', options, create() {} } } };`;

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'slabwise-'))));
afterEach(() => rmSync(folder, { recursive: true }));
const read = (name) => readFileSync(join(folder, name), 'utf8');

async function slabwise(line) {
  const heard = { out: '', err: '' };
  const argv = line.split(' ').map((word) => word.replace('@', `${folder}/`));
  const status = await main(argv, {
    out: (text) => (heard.out += text),
    err: (text) => (heard.err += text),
    lastWords: () => {},
    signal: new AbortController().signal,
  });
  return { status, ...heard };
}

describe('init', () => {
  it('copies each example of the docs, with the files that it needs', async () => {
    const examples = JSON.parse((await slabwise('examples --json')).out);
    const inDocs = readdirSync(new URL('../../../docs/examples', import.meta.url));
    expect(examples.map(({ files }) => files[0]).toSorted()).toEqual(
      inDocs.filter((file) => file.endsWith('.yaml')).toSorted(),
    );
    for (const { name, title, files } of examples) {
      expect((await slabwise(`init ${name} @new/${name}`)).status).toBe(0);
      expect(readdirSync(join(folder, 'new', name)).toSorted()).toEqual(files.toSorted());
      const { value } = readProblem(read(`new/${name}/${name}.yaml`));
      const run = solve(value, { readFile: fileReader(join(folder, 'new', name)) });
      expect(run.summary().title).toBe(title);
    }
  });

  it('points editors to the schema', async () => {
    await slabwise('init kite @');
    const [, address] = /^# yaml-language-server: \$schema=(.*)\n/.exec(read('kite.yaml'));
    expect(readFileSync(new URL(address), 'utf8')).toBe((await slabwise('schema')).out);
  });

  it('leaves that local address out of a report', async () => {
    await slabwise('init kite @');
    await slabwise('inspect @kite.yaml --at 0 --out @out');
    expect(read('out/report.html')).toContain('"problemText":"title: A disc sheared');
  });

  it.each(['flask.yaml', 'flask.msh'])('copies nothing if %s is there', async (file) => {
    writeFileSync(join(folder, file), 'mine');
    const { status, err } = await slabwise('init flask @');
    expect([status, read(file), readdirSync(folder)]).toEqual([2, 'mine', [file]]);
    expect(err).toContain(`${file} exists already`);
  });

  it('keeps a mesh that is the same', async () => {
    await slabwise('init flask @');
    rmSync(join(folder, 'flask.yaml'));
    expect((await slabwise('init flask.yaml @')).out).toMatch(/^Created \S*flask.yaml\.\n/);
  });

  it.each([
    ['init kit @', /Did you mean "kite"/],
    ['init ../problem.schema @', /unknown example/],
    ['init kite @file/below', /cannot write to/],
    ['plugins bfd', /unknown method or kind "bfd"/],
  ])('refuses %s', async (line, message) => {
    writeFileSync(join(folder, 'file'), '');
    expect(await slabwise(line)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
  });
});

it("lists methods with their options, a third party's too", async () => {
  writeFileSync(join(folder, 'mine.mjs'), PLUGIN);
  const { out } = await slabwise('plugins stabilisation --plugin @mine.mjs');
  expect(out).toMatch(
    /\nstabilisation.method\n {2}aggregation \(the default\): .*\n +threshold +number/,
  );
  expect(out).toMatch(
    /patch \(from mine\): Patches\n +strength\* +number +How hard\n +mode +soft \| firm +\(soft\)\n$/,
  );
  expect(out).not.toContain('gmres');
});

it('has a schema that judges keys and methods as the solver does', async () => {
  writeFileSync(join(folder, 'mine.mjs'), PLUGIN);
  const schema = JSON.parse((await slabwise('schema --plugin @mine.mjs')).out);
  const validate = new Ajv({ strict: false }).compile(schema);
  const base = 'mesh: { min: [0, 0], max: [1, 1], cells: [2, 2] }\nequation: { diffusion: 1 }';
  const withSetting = (setting) => readProblem(base, [setting]).value;
  const ball = 'ball: { center: [0, t], radius: 1 }';
  for (const setting of [
    'solver=direct',
    'time={ end: pi, slabs: 2, scheme: bdf, order: 2 }',
    `domain={ name: a, complement: { union: [{ ${ball} }] } }`,
    'boundary=[{ on: [xmin, ymin], robin: { coefficient: 1, value: x } }]',
  ]) {
    expect(validate(withSetting(setting)), setting).toBe(true);
    solve(withSetting(setting));
  }
  for (const setting of [
    'solver=drect',
    'sovler=direct',
    'mesh.file=a.msh',
    'equation.difusion=1',
    'equation.initial=1',
    'stabilisation.gamma=1',
    'time={ end: 1, slabs: 2, scheme: bdf, subintervals: 2 }',
    'domain={ complement: { ball: { center: [0, 0] } } }',
    `domain={ ${ball}, complement: { ${ball} } }`,
    'boundary=[{ on: all, dirchlet: 0 }]',
    'report.integral={}',
  ]) {
    expect(validate(withSetting(setting)), setting).toBe(false);
    expect(() => solve(withSetting(setting)), setting).toThrow();
  }
  expect(validate(withSetting('stabilisation={ method: patch, strength: 2 }'))).toBe(true);
  expect(validate(withSetting('stabilisation={ method: patch, strength: 2, mod: soft }'))).toBe(
    false,
  );
});
