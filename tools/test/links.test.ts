import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findBrokenLinks } from '../links.js';
import { listPages, ROOT } from '../workspace.js';

it('every link in the docs leads somewhere', () => {
  const broken = listPages().flatMap((page) =>
    findBrokenLinks(join(ROOT, page)).map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('the README links to every page of the manual', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const manual = listPages().filter((page) => /^docs\/(?!api\/)/.test(page));
  expect(manual.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

it('a missing file or heading is found', () => {
  const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const page = join(folder, 'a.md');
  writeFileSync(page, "# It's `here`\n[a](a.md#its-here) `f[0](x)` [b](b.md) ![c](#gone)\n");
  expect(findBrokenLinks(page)).toEqual(['b.md', '#gone']);
});
