// Puts the examples and the JSON Schema of problem files in the front door's package.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles, ROOT } from './workspace.js';

const home = join(ROOT, 'packages/slabwise');
const [source, examples] = [join(ROOT, 'docs/examples'), join(home, 'dist/examples')];
rmSync(examples, { recursive: true, force: true });
mkdirSync(examples);
// Programs and plugins are left out: `init` copies problems, and the files that they name.
for (const file of listFiles(source).filter((path) => !/\/|\.[cm]?[jt]s$/.test(path)))
  copyFileSync(join(source, file), join(examples, file));

const schema = execFileSync(process.execPath, [join(home, 'bin/slabwise.js'), 'schema']);
writeFileSync(join(home, 'dist/problem.schema.json'), schema);
