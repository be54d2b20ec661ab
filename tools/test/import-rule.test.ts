import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findBreaches, findStaleRows } from '../import-rule.js';
import { ROOT } from '../workspace.js';

function breaches(name, file, source, dependencies = []) {
  const root = mkdtempSync(join(tmpdir(), 'slabwise-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const path = join(root, 'packages', name, 'src', file);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, source);
  const manifest = { dependencies: Object.fromEntries(dependencies.map((key) => [key, '*'])) };
  writeFileSync(join(root, 'packages', name, 'package.json'), JSON.stringify(manifest));
  return findBreaches(root);
}

it('allows earlier layers, and Node behind a /node entry point', () => {
  const source = "import 'node:fs';\nexport {\n  a,\n} from '@slabwise/core';";
  expect(breaches('io', 'node/a.ts', source, ['@slabwise/core'])).toEqual([]);
});

it.each([
  ['mesh', "import type { A } from '@slabwise/solvers';", ['@slabwise/solvers'], /layer/],
  ['mesh', "await import('slabwise');", ['slabwise'], /layer/],
  ['mesh', "export * from '@slabwise/core';", [], /not a declared/],
  ['mesh', '', ['yaml'], /never imported/],
  ['mesh', "import { a } from '../../core/src/a.js';", [], /leaves/],
  ['io', "import fs from 'fs';", [], /needs Node/],
  ['io', "import { a } from './node/a.js';", [], /needs Node/],
  ['stranger', '', [], /LAYERS/],
])('objects in %s to `%s`', (name, source, dependencies, reason) => {
  expect(breaches(name, 'a.ts', source, dependencies)).toEqual([expect.stringMatching(reason)]);
});

it('holds the architecture page to the imports, and to their order', () => {
  const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
  const stale = (from, to) => findStaleRows(ROOT, page.replace(from, to));
  expect(findStaleRows(ROOT, page)).toEqual([]);
  expect(stale(/(\[mesh\].*)\|$/m, '$1 sparse |')).toEqual([expect.stringMatching(/mesh imports/)]);
  expect(stale(/(.*\[core\].*\n)(.*\n)/, '$2$1')).toEqual([expect.stringMatching(/in order/)]);
});

it('keeps registry addresses out of the lock file', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toMatch(/"resolved": "\w+:/);
});
