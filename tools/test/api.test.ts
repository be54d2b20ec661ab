import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readEntry } from '../api/declarations.js';
import { reportOf } from '../api/pages.js';

const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  'index.d.ts': `export { make, type Tool } from './tool.js';\nexport { Path } from 'other';\n`,
  'tool.d.ts': `import type { Size } from './size.js';
/** A tool. */
export declare class Tool {
    /** Its secret. */
    private readonly secret;
    readonly size: Size;
}
export declare function make(): Tool;
export declare function make(kind: import("./size.js").Kind): Tool;
export declare function unlisted(): void;
`,
  'size.d.ts': `export type Size = {
    width: number;
}
/** Or none. */
 | null;
export type Kind = 'a';
`,
};

function reportWith(old = '', replacement = '') {
  for (const [name, text] of Object.entries(FILES))
    writeFileSync(join(folder, name), text.replace(old, replacement));
  return reportOf([{ specifier: 'tools', ...readEntry(join(folder, 'index.d.ts')) }]);
}

it.each([
  ['an export', 'make, ', ''],
  ['an export that is passed on', 'Path', 'Place'],
  ['an overload', 'kind:', 'kind?:'],
  ['a type that is only mentioned', 'width', 'breadth'],
  ['the end of a union', '| null', '| false'],
  ['a type that is imported in place', "'a'", "'b'"],
])('the API report shows a change of %s', (_, old, replacement) => {
  expect(reportWith(old, replacement)).not.toBe(reportWith());
});

it.each([
  ['a comment', 'A tool', 'An implement'],
  ['a private member', 'secret;', 'hidden;'],
  ['what the entry point does not export', 'unlisted', 'other'],
])('the API report ignores a change of %s', (_, old, replacement) => {
  expect(reportWith(old, replacement)).toBe(reportWith());
});
