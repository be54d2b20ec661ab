// The command loads one bundle and its bytecode, which is much quicker than hundreds of modules.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { bundle } from './bundle.js';
import { ROOT } from './workspace.js';

const dist = join(ROOT, 'packages/slabwise/dist');
const folder = join(dist, 'command');

/** A script has no import() of its own, so plugins come through the one that its loader passes in. */
const passedImport = {
  name: 'passed-import',
  setup({ onLoad }) {
    onLoad({ filter: /load-plugins\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('await import(', 'await importModule('),
    }));
  },
};

await bundle({ roles: join(dist, 'node/roles.js') }, folder, {
  format: 'cjs',
  splitting: false,
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  supported: { 'dynamic-import': false },
  legalComments: 'none',
  plugins: [passedImport],
});
// Text that is all ASCII loads sooner, and esbuild leaves other characters in regular expressions.
const roleFile = join(folder, 'roles.cjs');
const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(roleFile, readFileSync(roleFile, 'utf8').replace(/[\u0080-\uffff]/g, escape));
buildSync({
  entryPoints: ['launch', 'boot/worker', 'boot/assistant'].map((name) =>
    join(dist, `node/${name}.js`),
  ),
  entryNames: '[name]',
  outdir: folder,
  bundle: true,
  // Node starts a thread on CommonJS sooner than on a module.
  format: 'cjs',
  platform: 'node',
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
});
writeFileSync(join(folder, 'package.json'), '{ "type": "commonjs" }\n');

// V8 compiles a function when it is first called, so a few short runs come before the bytecode is saved.
const REHEARSALS = [
  ['square-hole', 'mesh.cells=[16, 8]'],
  ['moving-circle', 'mesh.cells=[12, 20]', 'solver=gmres'],
  ['moving-sphere', 'mesh.cells=[6, 10, 6]', 'solver=gmres'],
  ['stokes-disc', 'mesh.cells=[8, 8]', 'equation.type=navier-stokes', 'stabilisation=face'],
];
const { loadRoles, tuneEngine } = await import(
  pathToFileURL(join(dist, 'node/boot/load-roles.js')).href
);
tuneEngine();
const { roles, script, cache } = loadRoles(pathToFileURL(`${folder}/`));
for (const [example, ...settings] of REHEARSALS) {
  const sets = [...settings, 'time.slabs=2', 'time.end=0.02'].flatMap((setting) => [
    '--set',
    setting,
  ]);
  const argv = ['run', join(ROOT, `docs/examples/${example}.yaml`), '--json', ...sets];
  if ((await roles.worker({ argv })) !== 0)
    throw new Error(`the command failed: ${argv.join(' ')}`);
}
writeFileSync(cache, script.createCachedData());
