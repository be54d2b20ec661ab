import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../workspace.js';
import { COMMAND, PHONE, pointAt, screenshot, useBrowser } from './support.js';

const open = useBrowser();
let server, address;
beforeAll(async () => {
  server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0']);
  const [greeting] = await once(server.stdout, 'data');
  [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(greeting);
});
afterAll(async () => {
  server.kill('SIGINT');
  expect((await once(server, 'exit'))[0]).toBe(130);
});

const DISC = `mesh: { min: [-1, -1], max: [1, 1], cells: [12, 12] }
time: { end: 1, slabs: 4 }
domain: { ball: { center: [t/4, 0], radius: 0.6 } }
equation: { diffusion: 1 }
exact: x + 2*y + t
boundary: [{ on: all, dirichlet: exact }]`;

const lines = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');
const progress = (page) => expect.poll(() => page.locator('#progress p').allTextContents());

async function type(page, text) {
  await page.getByLabel('The problem').press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

test('it marks errors, swaps methods, compares two, and shares all that by a link', async () => {
  const page = await open(address);
  await page.getByText('Cancel').click();
  await type(page, DISC.replace('radius: 0.6', 'radius: 0.6*tt'));
  await expect.poll(() => page.locator('#fault').textContent()).toMatch(/^Line 3: .*"tt"/);
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['radius: 0.6*tt']);
  await screenshot(page, 'playground-error');

  await type(page, DISC);
  await page.keyboard.press('ControlOrMeta+Enter');
  await progress(page).toEqual(['Solved 4 of 4 slabs.']);
  expect(await page.locator('#fault, .cm-lintRange-error').filter({ visible: true }).count()).toBe(
    0,
  );

  await page.locator('#own [name=scheme]').selectOption('cg');
  expect(await lines(page)).toContain('time: { end: 1, slabs: 4, scheme: cg }');
  await page.getByLabel('Compare two methods').check();
  await page.getByLabel('Second stabilisation').selectOption('face');
  const both = ['aggregation + cg', 'face + cg'].map((label) => `${label}: Solved 4 of 4 slabs.`);
  await progress(page).toEqual(both);
  for (const panel of [0, 1]) {
    const { value, x, y } = await pointAt(page, 20, -30, panel);
    expect(value).toBeCloseTo(x + 2 * y + 1, 2);
  }
  const unknowns = await page.locator('tr:has-text("unknowns") td').allTextContents();
  expect(Number(unknowns[0])).toBeLessThan(Number(unknowns[1]));
  await page.getByLabel('Aggregates').check();
  await screenshot(page, 'playground-desktop');

  await page.getByText('Share').click();
  const link = await page.getByLabel('The link').inputValue();
  const friend = await open(link, { viewport: PHONE });
  await progress(friend).toEqual(both);
  expect(await lines(friend)).toBe(await lines(page));
  await screenshot(friend, 'playground-phone');
  await friend.goto(link.slice(0, -40));
  await expect.poll(() => friend.locator('#notice').textContent()).toContain('damaged');
});

test('it shows slabs as they come, and keeps them when cancelled', async () => {
  const page = await open(address);
  await type(page, DISC.replace('slabs: 4', 'slabs: 100000'));
  await page.getByText('Run', { exact: true }).click();
  await progress(page).toEqual([expect.stringMatching(/^Solving: \d+ of 100000/)]);
  await page.getByText('Cancel').click();
  await progress(page).toEqual([expect.stringMatching(/^Cancelled after \d+ of 100000/)]);
  await expect.poll(() => page.workers().length, { message: 'the checker alone' }).toBe(1);
  expect((await pointAt(page, 0, 0)).value).toBeCloseTo(0, 1);
});

test('the same files are a static site, in any folder, with every example', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
  expect(spawnSync(process.execPath, [COMMAND, 'playground', '--out', folder]).status).toBe(0);
  const host = createServer(({ url }, response) =>
    response.end(readFileSync(join(folder, basename(url)))),
  );
  onTestFinished(() => {
    host.close();
    rmSync(folder, { recursive: true });
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');

  const page = await open(`http://127.0.0.1:${host.address().port}/some/folder/index.html`);
  const examples = readdirSync(join(ROOT, 'docs/examples')).filter((file) =>
    file.endsWith('.yaml'),
  );
  expect(await page.locator('#examples option:enabled').count()).toBe(examples.length);
  await page.getByLabel('Example').selectOption('flask');
  await progress(page).toEqual([expect.stringMatching(/^Solv.* \d+ of 10 slabs/)]);
});

test('the server gives only its own files, and says when its port is taken', async () => {
  expect((await fetch(`${address}package.json`)).status).toBe(404);
  const second = spawnSync(process.execPath, [
    COMMAND,
    'playground',
    '--port',
    new URL(address).port,
  ]);
  expect([second.status, String(second.stderr)]).toEqual([2, expect.stringContaining('in use')]);
});
