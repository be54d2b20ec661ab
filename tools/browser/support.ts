import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { ROOT } from '../workspace.js';

export const COMMAND = join(ROOT, 'packages/slabwise/bin/slabwise.js');
const DESKTOP = { width: 1280, height: 860 };
export const PHONE = { width: 375, height: 740 };

const SCREENSHOTS = join(ROOT, 'output/screenshots');

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** Gives a way to open pages. A test fails if one logs an error, raises a dialog or asks another site. */
export function useBrowser() {
  let browser;
  const complaints = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: DESKTOP, reducedMotion: 'reduce', ...options });
    const home = url.startsWith('file:') ? url : new URL(url).origin;
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => complaints.push(error.stack));
    page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
    page.on('dialog', (dialog) => complaints.push(dialog.message()));
    page.on('request', (sent) => sent.url().startsWith(home) || complaints.push(sent.url()));
    await page.goto(url);
    return page;
  };
}

/** The viewer draws at the next frame. */
export function drawn(page) {
  return page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
}

/** Points at a picture, so many pixels from its centre, and gives the numbers that it shows. */
export async function pointAt(page, across, down, panel = 0) {
  await drawn(page);
  const canvas = page.locator('canvas').nth(panel);
  const { width, height } = await canvas.boundingBox();
  await canvas.hover({ position: { x: width / 2 + across, y: height / 2 + down } });
  const readout = page.locator('.sw-readout').nth(panel);
  if (await readout.isHidden()) return undefined;
  const text = (await readout.textContent()).replaceAll('−', '-');
  const [, value, place] = /^(?:.* = (.*))?\((.*)\)$/.exec(text);
  const [x, y, z] = place.split(', ').map(Number);
  return { value: Number(value), x, y, z };
}

export async function pixels(page) {
  await drawn(page);
  return page.evaluate(() => {
    const canvas = document.querySelector('canvas');
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return new Int32Array(data.buffer).reduce((hash, word) => (Math.imul(hash, 31) + word) | 0);
  });
}

/** Checks that nothing sticks out sideways, and leaves a picture for a person to look at. */
export async function screenshot(page, name) {
  await drawn(page);
  mkdirSync(SCREENSHOTS, { recursive: true });
  await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect(width).toBe(page.viewportSize().width);
}
