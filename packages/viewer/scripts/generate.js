// Bundles the script of a report's page and embeds it in a TypeScript module, so that the package
// loads no file at run time.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const page = new URL('../src/page/', import.meta.url);
const fflate = createRequire(import.meta.url).resolve('fflate/package.json');
const licence = readFileSync(fflate.replace(/package\.json$/, 'LICENSE'), 'utf8');

const { outputFiles } = await build({
  stdin: {
    contents: "import { showReport } from './show-report.js'; showReport();",
    resolveDir: fileURLToPath(page),
  },
  tsconfig: fileURLToPath(new URL('../../../tsconfig.json', import.meta.url)),
  bundle: true,
  minify: true,
  target: 'es2022',
  banner: { js: `/* Includes fflate.\n${licence}*/` },
  write: false,
});

writeFileSync(
  new URL('script.generated.ts', page),
  `// Bundled from show-report.ts by \`npm run generate\`.
export const REPORT_SCRIPT: string = ${JSON.stringify(outputFiles[0].text)};
`,
);
