// An install from a git URL takes the root package alone, so it gets the library as one bundle.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { bundle } from './bundle.js';
import { listFiles, listPackages, ROOT, withSlashes } from './workspace.js';

const dist = join(ROOT, 'dist');
const types = join(dist, 'types');
const compiled = join(ROOT, 'packages/slabwise/dist');
await bundle(
  {
    index: join(compiled, 'index.js'),
    forms: join(compiled, 'forms/index.js'),
    node: join(compiled, 'node/index.js'),
    assistant: join(compiled, 'node/assistant.js'),
  },
  dist,
);

for (const { name, folder } of listPackages()) {
  for (const file of listFiles(join(folder, 'dist')).filter((path) => path.endsWith('.d.ts'))) {
    const target = join(types, name, file);
    const declarations = readFileSync(join(folder, 'dist', file), 'utf8').replace(
      /(['"])@slabwise\/([\w/-]+)\1/g,
      (_, quote, entry) =>
        `${quote}./${withSlashes(relative(dirname(target), join(types, entry, 'index.js')))}${quote}`,
    );
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, declarations);
  }
}
