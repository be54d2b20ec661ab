// Writes each package's API report and reference from its built declarations. With --check, compares them.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFiles, listPackages, ROOT } from '../workspace.js';
import { readEntry } from './declarations.js';
import { contentsOf, referenceOf, reportOf } from './pages.js';

const [REPORTS, REFERENCE] = ['tools/api/reports', 'docs/api'];
const packages = listPackages().filter(({ manifest }) => !manifest.private);
const fileToText = new Map([
  [`${REFERENCE}/README.md`, contentsOf(packages.map(({ manifest }) => manifest))],
]);
for (const { name, folder, manifest } of packages) {
  const entries = Object.entries(manifest.exports)
    .filter(([path, { types }]) => types && !path.endsWith('/internal'))
    .map(([path, { types }]) => ({
      specifier: manifest.name + path.slice(1),
      ...readEntry(join(folder, types)),
    }));
  fileToText.set(`${REPORTS}/${name}.txt`, reportOf(entries));
  fileToText.set(`${REFERENCE}/${name}.md`, referenceOf(manifest, entries));
}

const present = [REPORTS, REFERENCE].flatMap((folder) =>
  listFiles(join(ROOT, folder)).map((file) => `${folder}/${file}`),
);
const read = (file) =>
  existsSync(join(ROOT, file)) ? readFileSync(join(ROOT, file), 'utf8') : undefined;
const outdated = [...new Set([...present, ...fileToText.keys()])].filter(
  (file) => read(file) !== fileToText.get(file),
);

if (!process.argv.includes('--check')) {
  for (const file of outdated) {
    mkdirSync(dirname(join(ROOT, file)), { recursive: true });
    if (fileToText.has(file)) writeFileSync(join(ROOT, file), fileToText.get(file));
    else rmSync(join(ROOT, file));
    console.log(`Updated ${file}`);
  }
} else if (outdated.length > 0) {
  for (const file of outdated.filter((path) => path.startsWith(REPORTS))) {
    const options = { cwd: ROOT, input: fileToText.get(file) ?? '', stdio: ['pipe', 2, 2] };
    spawnSync('git', ['--no-pager', 'diff', '--no-index', '--', file, '-'], options);
  }
  console.error(
    `Out of date: ${outdated.join(', ')}.\nIf the change is meant, run \`npm run api\`, and give a change of the API a changeset.`,
  );
  process.exitCode = 1;
}
