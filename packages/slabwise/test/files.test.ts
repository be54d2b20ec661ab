import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { inspect } from 'slabwise';
import { binaryStl, brick, gmshFile } from '../../io/test/model-files.js';
import { main } from '../src/node/main.js';

const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'parts'));
writeFileSync(join(folder, 'parts/sea.msh'), gmshFile('4.1'));
writeFileSync(join(folder, 'brick.stl'), binaryStl(brick([0, 0, 0], [0.5, 0.5, 0.5])));
writeFileSync(join(folder, 'huge.msh'), '');
truncateSync(join(folder, 'huge.msh'), 500e6 + 1);

async function command(name, text, ...flags) {
  const heard = { out: '', err: '' };
  writeFileSync(join(folder, 'problem.yaml'), text);
  const status = await main([name, join(folder, 'problem.yaml'), '--json', ...flags], {
    out: (more) => (heard.out += more),
    err: (more) => (heard.err += more),
    lastWords: () => {},
    signal: new AbortController().signal,
  });
  return { status, ...heard };
}

it('reads a mesh beside the problem file, and takes its names', async () => {
  const problem = `mesh: { file: parts/sea.msh }
equation: { diffusion: 1 }
exact: 1 + y
boundary: [{ on: [sea bed, '9'], dirichlet: exact }]`;
  expect(JSON.parse((await command('run', problem)).out).errors.l2Final).toBeLessThan(1e-12);
  expect(JSON.parse((await command('inspect', problem)).out).boundary['sea bed']).toBeCloseTo(
    2,
    12,
  );
  expect(JSON.parse((await command('condition', problem)).out).mass).toBeGreaterThan(1);
});

it('reads a surface beside the problem file', async () => {
  const problem = `mesh: { min: [0, 0, 0], max: [1, 1, 1], cells: [3, 3, 3] }
domain: { stl: { file: brick.stl, name: brick } }`;
  expect(JSON.parse((await command('inspect', problem)).out).boundary.brick).toBeCloseTo(1.5, 12);
});

it.each([
  ['mesh:\n  file: lost.msh', /yaml:2: mesh.file: cannot read .*lost.msh.*no such file/],
  ['mesh:\n  file: parts', /yaml:2: mesh.file: .*folder/],
  ['mesh:\n  file: huge.msh', /yaml:2: mesh.file: .*limit of 500 MB/],
  ['mesh:\n  file: brick.stl', /yaml:2: mesh.file: .*\$MeshFormat/],
  ['mesh:\n  file: 3', /yaml:2: mesh.file: must be a path/],
  ['mesh:\n  file: parts/sea.msh\n  cells: [2, 2]', /yaml:3: mesh.cells: unknown key/],
  ['mesh: { file: parts/sea.msh }\ndomain: { stl: { file: brick.stl } }', /3D/],
])('refuses %j', async (problem, cause) => {
  expect(await command('inspect', problem)).toMatchObject({
    status: 2,
    err: expect.stringMatching(cause),
  });
});

it('takes bytes from the library, and a path only with a reader', () => {
  const bytes = Uint8Array.from(gmshFile('2.2'));
  for (const file of [bytes, bytes.buffer])
    expect(inspect({ mesh: { file } }).volume).toBeCloseTo(2, 12);
  expect(inspect({ mesh: { file: 'sea' } }, { readFile: () => bytes }).volume).toBeCloseTo(2, 12);
  expect(() => inspect({ mesh: { file: 'sea' } })).toThrow(/mesh.file: .*readFile/);
});
