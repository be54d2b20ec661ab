// Builds every package with nx, unless nothing has changed: nx takes seconds to find that out.
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles, listPackages, ROOT, runOrExit } from './workspace.js';

const STAMP = join(ROOT, 'node_modules/.cache/slabwise-build');
const SHARED_INPUTS = ['package-lock.json', 'tsconfig.base.json', 'nx.json', 'LICENSE'];
const SCRIPTS = listFiles(join(ROOT, 'tools'))
  .filter((name) => /^(?:build|bundle).*\.js$/.test(name))
  .map((name) => `tools/${name}`);
/** What the bundling scripts put in a `dist`, beside the compiler's files. */
const BUNDLED = ['command', 'examples', 'playground', 'problem.schema.json'];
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
  for (const file of listFiles(join(folder, 'dist'), BUNDLED)) {
    const source = join(folder, 'src', file.replace(/\.(?:d\.ts|js)$/, '.ts'));
    if (!existsSync(source)) rmSync(join(folder, 'dist', file));
  }
}

/** The playground is built from the front door, and yet it is shipped within it. */
function shipPlayground() {
  const shipped = join(ROOT, 'packages/slabwise/dist/playground');
  rmSync(shipped, { recursive: true, force: true });
  cpSync(join(ROOT, 'packages/playground/dist'), shipped, { recursive: true });
}

const inputs = fingerprint(false);
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== inputs + fingerprint(true)) {
  console.error('Building...');
  for (const { folder, manifest } of packages) {
    if (!manifest.private) removeStaleOutput(folder);
    copyFileSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  }
  runOrExit('npx --no-install nx run-many --target=build');
  shipPlayground();
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, inputs + fingerprint(true));
}
