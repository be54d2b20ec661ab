import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function readJson(file) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** Each package's folder name, its path and its manifest. */
export function listPackages(root = ROOT) {
  return readdirSync(join(root, 'packages'))
    .map((name) => ({ name, folder: join(root, 'packages', name) }))
    .filter(({ folder }) => existsSync(join(folder, 'package.json')))
    .map((entry) => ({ ...entry, manifest: readJson(join(entry.folder, 'package.json')) }));
}

/** The files below a folder, as sorted relative paths with forward slashes. */
export function listFiles(folder, skipped = []) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !skipped.includes(name))
    .flatMap((entry) =>
      entry.isDirectory()
        ? listFiles(join(folder, entry.name), skipped).map((file) => `${entry.name}/${file}`)
        : [entry.name],
    )
    .toSorted();
}

/** Every Markdown page for readers, relative to the root. */
export function listPages() {
  const docs = listFiles(join(ROOT, 'docs'), ['node_modules']).map((file) => `docs/${file}`);
  return [
    'README.md',
    'CONTRIBUTING.md',
    ...docs.filter((file) => file.endsWith('.md')),
    ...listPackages().map(({ name }) => `packages/${name}/README.md`),
  ];
}

export function withSlashes(path) {
  return path.replaceAll(sep, '/');
}

/** Runs a command line at the root. Its output is shown only if it fails, which ends the script. */
export function runOrExit(command) {
  const options = { cwd: ROOT, shell: true, encoding: 'utf8', maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(command, options);
  if (status === 0) return;
  console.error(`${stdout}${stderr}\nFailed: ${command}`);
  process.exit(1);
}
