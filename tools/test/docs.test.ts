import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, it } from 'vitest';
import { readProblem } from '@slabwise/io';
import { inspect, solve } from 'slabwise';
import { fileReader } from 'slabwise/node';
import { listFiles, listPages, ROOT } from '../workspace.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const docs = listFiles(join(ROOT, 'docs'), ['node_modules']).map((file) => `docs/${file}`);

function blocks(language) {
  const fence = new RegExp(`^ *\`\`\`${language}\\n([^]*?)^ *\`\`\``, 'gm');
  return listPages().flatMap((page) =>
    [...read(page).matchAll(fence)].map(({ 1: code, index, input }) => ({
      place: `${page}:${input.slice(0, index).split('\n').length}`,
      code,
    })),
  );
}

// Within the checkout, a program finds the built packages as a user's program finds installed ones.
mkdirSync(join(ROOT, 'output'), { recursive: true });
const folder = mkdtempSync(join(ROOT, 'output/docs-'));
afterAll(() => rmSync(folder, { recursive: true }));
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
const fileName = (place) => place.replace(/\W/g, '-');

describe('a ts block', () => {
  it.each(blocks('ts'))('runs: $place', ({ place, code }) => {
    const file = join(folder, `${fileName(place)}.mjs`);
    writeFileSync(file, transformSync(code, { loader: 'ts' }).code);
    const { status, stdout, stderr } = node(file);
    expect(status, stderr).toBe(0);
    expect(stdout !== '' || code.includes('assert'), 'it must print or assert').toBe(true);
  });

  it('has sound types', () => {
    for (const { place, code } of blocks('ts'))
      writeFileSync(join(folder, `${fileName(place)}.mts`), code);
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'NodeNext',
      types: ['node'],
      skipLibCheck: true,
    };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['*.mts'] }),
    );
    const { status, stdout } = spawnSync('npx --no-install tsc', {
      cwd: folder,
      shell: true,
      encoding: 'utf8',
    });
    expect(status, stdout).toBe(0);
  });
});

const SLABS_TRIED = 2;
const MOST_STEADY_CELLS = 10_000;
const problems = [
  ...blocks('yaml').filter(({ code }) => /^mesh:/m.test(code)),
  ...docs.filter((file) => file.endsWith('.yaml')).map((place) => ({ place, code: read(place) })),
];

const validator = new Ajv({ strict: false });
const schema = JSON.parse(read('packages/slabwise/dist/problem.schema.json'));

it.each(problems)('a problem runs: $place', async ({ place, code }) => {
  const problem = readProblem(code).value;
  expect(validator.validate(schema, problem), validator.errorsText()).toBe(true);
  const options = { readFile: fileReader(join(ROOT, dirname(place))) };
  expect(inspect(problem, options).volume).toBeGreaterThan(0);
  if (!problem.equation) return;
  // A steady problem cannot stop after some slabs, so a large one is coarsened.
  const { cells } = problem.mesh;
  if (!problem.time && cells?.reduce((a, b) => a * b) > MOST_STEADY_CELLS)
    problem.mesh.cells = cells.map((count) => Math.ceil(count / 3));
  const run = solve(problem, options);
  for await (const slab of run) if (slab.index + 1 === SLABS_TRIED) break;
  expect(run.summary().steps).toHaveLength(Math.min(SLABS_TRIED, run.slabCount));
});
