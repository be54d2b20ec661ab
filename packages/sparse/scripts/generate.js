// Compiles the AssemblyScript kernels and embeds the bytes in a TypeScript module, so that the
// package loads no file at run time.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = new URL('..', import.meta.url);
const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';
// Further arguments go to the compiler: `--debug` keeps the functions' names for a profiler.
const options = ['--baseDir', fileURLToPath(root), ...flags.split(' '), ...process.argv.slice(2)];

// Kernels are specialised by inlining one function with different constants. Unless those are
// propagated first, the optimiser finds the copies alike and merges them again.
const propagateConstants = {
  afterCompile: (module) => module.runPasses(['ssa-nomerge', 'precompute-propagate', 'vacuum']),
};

async function compile(entry) {
  let bytes;
  const { error } = await asc.main([entry, '-o', 'kernels.wasm', ...options], {
    stderr: process.stderr,
    transforms: [propagateConstants],
    writeFile(_name, contents) {
      bytes = contents;
    },
  });
  if (error) throw error;
  return Buffer.from(bytes).toString('base64');
}

writeFileSync(
  new URL('src/kernels.generated.ts', root),
  `// Compiled from ../kernels by \`npm run generate\`.
export const KERNELS_BASE64: string =
  '${await compile('kernels/index.ts')}';
export const ASSEMBLY_KERNELS_BASE64: string =
  '${await compile('kernels/assembly/index.ts')}';
export const SPACE_KERNELS_BASE64: string =
  '${await compile('kernels/spaces/index.ts')}';
export const SOLVER_KERNELS_BASE64: string =
  '${await compile('kernels/solver.ts')}';
`,
);
