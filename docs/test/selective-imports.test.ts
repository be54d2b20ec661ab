import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const EXAMPLE = readFileSync(`${ROOT}/docs/examples/selective-imports.ts`, 'utf8');

/** Each is known by the files that it comes from. */
const UNWANTED = {
  'ghost penalty': /packages\/ghost-penalty\//,
  yaml: /node_modules\/yaml\/|packages\/io\//,
  zod: /node_modules\/zod\//,
  'command line': /node_modules\/commander\/|packages\/slabwise\/dist\/(node|command)\//,
  'other schemes': /time-schemes\/dist\/(bdf|cg)\.js/,
  'other solvers': /solvers\/dist\/smears\//,
};

/** Bundles against the built packages, as a user's bundler does. */
async function bundle(contents) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    stdin: { contents, loader: 'ts', resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    platform: 'node',
    minify: true,
    // The root's tsconfig would redirect the packages to their source.
    tsconfigRaw: {},
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  const found = Object.keys(UNWANTED).filter((name) =>
    files.some((file) => UNWANTED[name].test(file)),
  );
  return { code: outputFiles[0].text, found };
}

test('the bundle runs alone, and holds only what the example uses', async () => {
  const { code, found } = await bundle(EXAMPLE);
  expect(found).toEqual([]);
  expect(code).not.toMatch(/from\s*"(?!node:assert)[\w@:/-]+"/);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
    input: code,
    encoding: 'utf8',
  });
  expect(status, stderr.slice(-2000)).toBe(0);
  expect(stdout).toMatch(/t = 0.50: 0.405\d, exactly 0.4051/);
});

test.each([
  ['ghost penalty', "export { faceGhostPenalty } from '@slabwise/ghost-penalty';"],
  ['yaml', "export { readProblem } from '@slabwise/io';"],
  ['zod', "export { solve } from 'slabwise';"],
  ['command line', "export * from './packages/slabwise/dist/node/main.js';"],
  ['other schemes', "export { bdf } from '@slabwise/time-schemes';"],
  ['other solvers', "export { smearsSolver } from '@slabwise/solvers';"],
])('the same search finds %s when it is there', async (name, line) => {
  expect((await bundle(EXAMPLE + line)).found).toContain(name);
});
