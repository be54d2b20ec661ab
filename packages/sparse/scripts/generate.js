// Compiles the AssemblyScript kernels and embeds the bytes in a TypeScript module, so that the
// package loads no file at run time.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = new URL('..', import.meta.url);
const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';

let bytes;
const { error } = await asc.main(
  ['kernels/index.ts', '--baseDir', fileURLToPath(root), '-o', 'kernels.wasm', ...flags.split(' ')],
  {
    stderr: process.stderr,
    writeFile(_name, contents) {
      bytes = contents;
    },
  },
);
if (error) throw error;

writeFileSync(
  new URL('src/kernels.generated.ts', root),
  `// Compiled from ../kernels by \`npm run generate\`.
export const KERNELS_BASE64: string =
  '${Buffer.from(bytes).toString('base64')}';
`,
);
