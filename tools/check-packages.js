// Packs every package, and checks what a user would install: its manifest, its files and its types.
import { execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { listPackages, ROOT, runOrExit } from './workspace.js';

/** The packages are ES modules for Node 20 and bundlers, so `require` and Node 10's rules do not apply. */
const IGNORED_RESOLUTIONS = ['node10', 'node16-cjs'];
/** The root holds the front door's manifest for its version alone. */
const IGNORED_CODE = 'NESTED_PACKAGE_JSON_FIELD_IGNORED';
/** What the command reads, and no manifest names. */
const COMMAND_NEEDS = [
  'dist/command/launch.js',
  'dist/examples/flask.yaml',
  'dist/examples/flask.msh',
];

async function faultsOf(tarball) {
  const { messages, pkg } = await publint({ pack: { tarball: tarball.buffer }, level: 'warning' });
  const analysis = await checkPackage(createPackageFromTarballData(tarball));
  const problems = analysis.types ? analysis.problems : [{ kind: 'NoTypes' }];
  const applies = ({ kind, resolutionKind, resolutionOption }) =>
    kind !== 'CJSResolvesToESM' &&
    !IGNORED_RESOLUTIONS.includes(resolutionKind ?? resolutionOption);
  return [
    ...messages
      .filter(({ code }) => code !== IGNORED_CODE || !pkg.private)
      .map((message) => formatMessage(message, pkg)),
    ...problems.filter(applies).map(({ trace: _trace, ...problem }) => JSON.stringify(problem)),
  ];
}

// The root is what an install from a git URL gets.
runOrExit('node tools/bundle-root.js');
const workspaces = listPackages()
  .filter(({ manifest }) => !manifest.private)
  .map(({ name }) => `--workspace packages/${name}`);
const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
try {
  const command = `npm pack ${workspaces.join(' ')} --include-workspace-root --ignore-scripts --json --pack-destination "${folder}"`;
  const packed = JSON.parse(execSync(command, { cwd: ROOT, maxBuffer: Infinity }));
  for (const { name, filename, files } of Object.values(packed)) {
    const faults = await faultsOf(new Uint8Array(readFileSync(join(folder, filename))));
    const has = (ending) => files.some(({ path }) => path.endsWith(ending));
    if (has('bin/slabwise.js'))
      faults.push(
        ...COMMAND_NEEDS.filter((file) => !has(file)).map((file) => `${file} is missing`),
      );
    console.log(`${name}: ${faults.length === 0 ? 'sound' : ['', ...faults].join('\n  ')}`);
    if (faults.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
