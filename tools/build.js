// Builds every package with nx, unless nothing has changed: nx takes seconds to find that out.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles, listPackages, ROOT, runOrExit } from './workspace.js';

const STAMP = join(ROOT, 'node_modules/.cache/slabwise-build');
const SHARED_INPUTS = ['package-lock.json', 'tsconfig.base.json', 'nx.json', 'LICENSE'];
const SCRIPTS = ['build.js', 'bundle.js', 'bundle-command.js', 'bundle-assets.js'].map(
  (name) => `tools/${name}`,
);
const examples = listFiles(join(ROOT, 'docs/examples')).map((file) => `docs/examples/${file}`);
const packages = listPackages();

const isOutput = (file) => /^dist\/|\.generated\.ts$|^LICENSE$/.test(file);

/** A digest of the inputs, or of the outputs, so that damage to those is noticed too. */
function fingerprint(outputs) {
  const hash = createHash('sha256');
  const own = packages.flatMap(({ name, folder }) =>
    listFiles(folder, ['node_modules', 'test', 'README.md'])
      .filter((file) => isOutput(file) === outputs)
      .map((file) => `packages/${name}/${file}`),
  );
  for (const file of outputs ? own : [...SHARED_INPUTS, ...SCRIPTS, ...examples, ...own]) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest('hex');
}

/** The compiler never deletes what it made from a source that is gone. */
function removeStaleOutput(folder) {
  for (const file of listFiles(join(folder, 'dist'), [
    'command',
    'examples',
    'problem.schema.json',
  ])) {
    const source = join(folder, 'src', file.replace(/\.(?:d\.ts|js)$/, '.ts'));
    if (!existsSync(source)) rmSync(join(folder, 'dist', file));
  }
}

const inputs = fingerprint(false);
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== inputs + fingerprint(true)) {
  console.error('Building...');
  for (const { folder } of packages) {
    removeStaleOutput(folder);
    copyFileSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  }
  runOrExit('npx --no-install nx run-many --target=build');
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, inputs + fingerprint(true));
}
