import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { COMMAND, PHONE, pixels, pointAt, screenshot, useBrowser } from './support.js';

const open = useBrowser();
const folder = mkdtempSync(join(tmpdir(), 'slabwise-'));
afterAll(() => rmSync(folder, { recursive: true }));

function report(command, name, text) {
  const [file, out] = [join(folder, `${name}.yaml`), join(folder, name)];
  writeFileSync(file, text);
  execFileSync(process.execPath, [COMMAND, command, file, '--out', out], { stdio: 'pipe' });
  return pathToFileURL(join(out, 'report.html')).href;
}

const MARKUP = '</title></script><!--<script><img src=x onerror=alert(1)>';
// The method reproduces these solutions, so the pages must show their very values.
const DISC = `title: '${MARKUP}'
mesh: { min: [-1, -1], max: [1, 1], cells: [12, 12] }
time: { end: 1, slabs: 4 }
domain: { ball: { center: [t/4, 0], radius: 0.6 } }
equation: { diffusion: 1 }
exact: x + 2*y + t
boundary: [{ on: all, dirichlet: exact }, { on: xmin, dirichlet: 0 }]
report: { integrals: { '<img src=y>': u }, probes: { left: [-0.45, 0] } }
`;
const BALL = `mesh: { min: [-1, -1, -1], max: [1, 1, 1], cells: [6, 6, 6] }
domain: { ball: { center: [0, 0, 0], radius: 0.8 } }
equation: { diffusion: 1 }
exact: x + 2*y + 3*z
boundary: [{ on: all, dirichlet: exact }]
`;
const FLOW = `mesh: { min: [-1, -1], max: [1, 1], cells: [8, 8] }
equation: { type: stokes, viscosity: 1 }
exact: { u: [-y, x], p: 3*x }
boundary: [{ on: all, dirichlet: exact }]
`;

test('a 2D report plays, reads values, and shows its layers, plots and text', async () => {
  const page = await open(report('run', 'disc', DISC));
  expect(await page.title()).toBe(MARKUP);
  expect(await page.locator('h1').textContent()).toBe(MARKUP);
  expect(await page.locator('pre').textContent()).toContain(DISC.trim());
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('.sw-warning').textContent()).toContain('xmin');

  for (const [frame, t] of [
    ['4', 1],
    ['0', 0],
    ['1', 0.25],
  ]) {
    await page.getByLabel('Time', { exact: true }).fill(frame);
    const { value, x, y } = await pointAt(page, 30, -60);
    expect(Math.min(x, y)).toBeGreaterThan(0.1);
    expect(value).toBeCloseTo(x + 2 * y + t, 2);
  }
  expect(await pointAt(page, -200, 200)).toBeUndefined();
  const ends = await page.locator('.sw-ticks span').allTextContents();
  expect(Number(ends.at(-1))).toBeCloseTo(1.25 + 0.6 * Math.sqrt(5), 1);

  const captions = () => page.locator('.sw-chart figcaption').allTextContents();
  expect(await captions()).toEqual([
    expect.stringContaining('L2 error'),
    expect.stringContaining('Integral <img src=y>0.3534'),
    'Probe left−0.2',
  ]);
  await page.getByLabel('Play').click();
  await expect.poll(() => page.locator('.sw-timeline output').textContent()).toBe('t = 1');
  await expect.poll(captions).toContain('Probe leftoutside');

  const seen = [await pixels(page)];
  for (const layer of ['Mesh', 'Cut cells', 'Aggregates', 'Rescale each frame', 'Zoom in']) {
    await page.getByLabel(layer).click();
    seen.push(await pixels(page));
  }
  expect(new Set(seen).size).toBe(seen.length);
  await screenshot(page, 'report-2d-desktop');
  await page.setViewportSize(PHONE);
  await screenshot(page, 'report-2d-phone');
});

test('a 3D report has a slice that moves, and a surface that turns', async () => {
  const page = await open(report('run', 'ball', BALL), { colorScheme: 'dark' });
  const expectExact = ({ value, x, y, z }) => expect(value).toBeCloseTo(x + 2 * y + 3 * z, 2);
  expect(await page.getByLabel('Play').isHidden()).toBe(true);
  await page.getByLabel('Slice position').fill('0.6');
  const onSlice = await pointAt(page, 20, -10);
  expect(onSlice.z).toBeCloseTo(0.2, 2);
  expectExact(onSlice);
  await page.getByLabel('Slice', { exact: true }).selectOption('x');
  expect((await pointAt(page, 20, -10)).x).toBeCloseTo(0.2, 2);
  await screenshot(page, 'report-3d-desktop');

  await page.getByLabel('Surface').selectOption('Solid');
  const before = await pointAt(page, 0, 0);
  await page.mouse.down();
  await pointAt(page, 150, 0);
  await page.mouse.up();
  const after = await pointAt(page, 0, 0);
  for (const point of [before, after]) {
    expect(Math.hypot(point.x, point.y, point.z)).toBeCloseTo(0.8, 1);
    expectExact(point);
  }
  expect(Math.hypot(before.x - after.x, before.y - after.y)).toBeGreaterThan(0.3);
  await page.setViewportSize(PHONE);
  await screenshot(page, 'report-3d-phone');
});

test('a flow has a choice of fields, and arrows', async () => {
  const page = await open(report('run', 'flow', FLOW));
  const fields = {
    '|u|': ({ x, y }) => Math.hypot(x, y),
    'u x': ({ y }) => -y,
    'u y': ({ x }) => x,
  };
  for (const [name, exact] of Object.entries(fields)) {
    await page.getByLabel('Field').selectOption(name);
    const point = await pointAt(page, 150, -90);
    expect(point.value).toBeCloseTo(exact(point), 2);
  }
  await page.getByLabel('Field').selectOption('p');
  const [left, right] = [await pointAt(page, -150, 0), await pointAt(page, 150, 0)];
  expect(right.value - left.value).toBeCloseTo(3 * (right.x - left.x), 1);
  await screenshot(page, 'report-flow');
  const withArrows = await pixels(page);
  await page.getByLabel('Arrows').uncheck();
  expect(await pixels(page)).not.toBe(withArrows);
});

test('inspect shows the moving geometry alone, and plays it by itself', async () => {
  const page = await open(report('inspect', 'shape', DISC), { reducedMotion: 'no-preference' });
  await expect.poll(() => page.locator('.sw-timeline output').textContent()).toBe('t = 1');
  expect(await page.locator('.sw-bar').isHidden()).toBe(true);
  expect(await page.locator('.sw-figures').textContent()).toContain('Area1.1309733');
  expect(await pointAt(page, -110, 0)).toBeUndefined();
  await page.getByLabel('Time', { exact: true }).fill('0');
  expect((await pointAt(page, -110, 0)).x).toBeLessThan(-0.35);
});
