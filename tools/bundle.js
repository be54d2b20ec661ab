import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { listFiles, readJson, ROOT } from './workspace.js';

/** Most of zod's weight is its messages in other languages, which we never select. */
const englishOnly = {
  name: 'zod-english-only',
  setup({ onLoad }) {
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** Bundles compiled entry points with all that they import, beside the licences of what it took. */
export async function bundle(entryPoints, folder, { plugins = [], ...options } = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: folder,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'node20',
    // The neutral platform takes each library's ES build, which can be trimmed and runs anywhere.
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['node:*'],
    // The root's tsconfig would redirect the packages to their source.
    tsconfigRaw: {},
    minifyWhitespace: true,
    lineLimit: 200,
    plugins: [englishOnly, ...(options.format === 'cjs' ? [] : [commonJsBuiltins]), ...plugins],
    metafile: true,
    write: false,
    ...options,
  });
  const notices = { path: join(folder, 'THIRD-PARTY-LICENSES'), contents: licences(metafile) };
  const files = [...outputFiles, notices];
  for (const { path, contents } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  for (const stale of listFiles(folder).map((file) => join(folder, file))) {
    if (!files.some(({ path }) => path === stale)) rmSync(stale);
  }
}

/** An ES bundle has no `require`, so a CommonJS library gets Node's modules by import instead. */
const commonJsBuiltins = {
  name: 'commonjs-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === 'require-call' ? { path, namespace: 'builtin' } : undefined,
    );
    onLoad({ filter: /.*/, namespace: 'builtin' }, ({ path }) => ({
      contents: `export * from '${path}';`,
    }));
  },
};

function licences(metafile) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [],
  );
  return [...new Set(folders)]
    .map((folder) => {
      const { name, version, license } = readJson(join(ROOT, folder, 'package.json'));
      const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
      const text = file ? readFileSync(join(ROOT, folder, file), 'utf8') : license;
      return `${name} ${version}\n\n${text.trim()}\n`;
    })
    .join('\n---\n\n');
}
