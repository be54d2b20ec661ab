// Builds the playground as a static site, with the examples and the files that they name.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { listFiles, ROOT } from './workspace.js';

const home = join(ROOT, 'packages/playground');
const read = (file, encoding) => readFileSync(join(ROOT, 'docs/examples', file), encoding);
const files = listFiles(join(ROOT, 'docs/examples')).filter((file) => !file.includes('/'));
const examples = files
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => [file.replace(/\.yaml$/, ''), read(file, 'utf8')]);
const named = files
  .filter((file) => examples.some(([, text]) => text.includes(`file: ${file}`)))
  .map((file) => [file, read(file, 'base64')]);

await bundle(
  ['index.html', 'app.css', 'app.ts', 'worker.ts'].map((file) => join(home, 'src', file)),
  join(home, 'dist'),
  {
    platform: 'browser',
    target: 'es2022',
    format: 'iife',
    splitting: false,
    minify: true,
    loader: { '.html': 'copy' },
    define: {
      EXAMPLE_TO_TEXT: JSON.stringify(Object.fromEntries(examples)),
      FILE_TO_CONTENT: JSON.stringify(Object.fromEntries(named)),
    },
  },
);
