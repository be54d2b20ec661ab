import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { colourRange, listChannels } from '../src/channels.js';
import { Camera, HOME } from '../src/drawing/camera.js';
import { Raster } from '../src/drawing/raster.js';
import { packTables, unpackTables } from '../src/packing/integers.js';
import { isWanted, NO_FRAMES, select } from '../src/packing/thinning.js';
import { curvesOf, listQuantities } from '../src/quantities.js';
import { reportPage } from '../src/index.js';

const dataOf = (page) => JSON.parse(/id="report-data">(.*?)<\/script>/s.exec(page)[1]);
const step = (t, more = {}) => ({ t, volume: 1, integrals: {}, probes: {}, ...more });

test('tables of whole numbers come back as they were', () => {
  const numbers = fc.array(fc.integer({ min: 1 - 2 ** 30, max: 2 ** 30 - 1 }));
  const table = fc.record({
    values: numbers.map((list) => Int32Array.from(list)),
    width: fc.integer({ min: 1, max: 8 }),
  });
  fc.assert(
    fc.property(fc.array(table, { minLength: 1, maxLength: 4 }), (tables) => {
      expect(unpackTables(packTables(tables))).toEqual(tables.map(({ values }) => values));
    }),
    { numRuns: 40 },
  );
});

test('thinning stays within its room, keeps both ends, and leaves no long gap', () => {
  const room = 1e6;
  const sizes = fc.array(fc.integer({ min: 100, max: room / 8 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), sizes, (count, phases) => {
      let selection = NO_FRAMES;
      for (let index = 0; index < count; index++) {
        if (!isWanted(selection, index, count)) continue;
        const size = phases[Math.floor((index * phases.length) / count)];
        selection = select(selection, [index, size], count, room);
        if (selection.kept.reduce((sum, [, one]) => sum + one, 0) > room) return false;
      }
      const kept = selection.kept.map(([index]) => index);
      expect([kept[0], kept.at(-1)]).toEqual([0, count - 1]);
      expect(kept.length).toBeLessThanOrEqual(242);
      expect(kept.length).toBeGreaterThanOrEqual(Math.min(count, 4));
      return kept.every((index, k) => k === 0 || index - kept[k - 1] <= selection.stride);
    }),
  );
  expect(select(NO_FRAMES, [0, room + 1], 10, room).kept).toEqual([]);
});

describe('a page', () => {
  const empty = { title: 'T', summary: '', notes: [], recording: { frames: [], steps: [] } };

  test('keeps any text as text', () => {
    const text = '</title></script><!--<script>&amp;\u2028$&';
    const page = reportPage({ ...empty, title: text, problemText: text });
    expect(page.match(/<\/script|<!--|<\/title/gi)).toEqual(['</title', '</script', '</script']);
    expect(dataOf(page)).toMatchObject({ title: text, problemText: text });
  });

  test('stays under 20 MB, and says what it left out', () => {
    const frames = Array.from({ length: 5 }, (_, time) => ({ time, data: 'A'.repeat(4.2e6) }));
    const steps = Array.from({ length: 5000 }, (_, t) => step(t));
    const page = reportPage({ ...empty, recording: { frames, steps } });
    const { notes, recording } = dataOf(page);
    expect(page.length).toBeLessThan(20e6);
    expect(recording.frames.map(({ time }) => time)).toEqual([0, 2, 4]);
    expect(recording.steps.at(-1).t).toBe(4999);
    expect(notes.join()).toMatch(/1667 of the 5000 steps.*only 3 of its frames/);
  });
});

test('triangles that share edges cover each pixel once, with the linear function', () => {
  const inner = fc.integer({ min: 1, max: 31 }).map((halves) => halves / 2);
  const ramp = new Uint8Array(3 * 512);
  fc.assert(
    fc.property(inner, inner, (x, y) => {
      const raster = new Raster(16, 16);
      raster.clear([0, 0, 0]);
      const corners = [
        [-3, -2],
        [19, -1],
        [18, 17],
        [-1, 20],
      ];
      const vertex = ([a, b]) => [a, b, 0, (a + 2 * b) / 64, 0.5, 0];
      for (const brush of [{ ramp }, { veil: [200, 0, 0] }]) {
        corners.forEach((corner, k) => {
          const triangle = [[x, y], corner, corners[(k + 1) % 4]].flatMap(vertex);
          raster.polygon(Float64Array.from(triangle), 3, brush);
        });
      }
      const exact = (k) => ((k % 16) + 2 * (k >> 4) + 1.5) / 64;
      return raster.levels.every(
        (level, k) => Math.abs(level - exact(k)) < 1e-6 && raster.pixels[4 * k] === 100,
      );
    }),
    { numRuns: 40 },
  );
});

test('the camera finds the point of a pixel again', () => {
  const pose = { ...HOME, zoom: 3, shift: [0.2, -0.1] };
  const camera = new Camera([3, 2, 1], pose, { width: 300, height: 200, margin: 10 });
  const found = camera.pointAt(...camera.pixelOf([1, 0.5, 0.25]));
  expect(found).toEqual([1, 0.5, 0.25].map((value) => expect.closeTo(value, 12)));
});

test('a vector has a magnitude and components, in colours and in curves', () => {
  const fields = [
    {
      name: 'u',
      ranges: [
        [-3, 1],
        [0, 4],
      ],
      magnitude: [0, 5],
    },
    { name: 'p', ranges: [[2, 2]] },
  ];
  const ranges = listChannels(fields).map((one) => [one.label, colourRange([{ fields }], one)]);
  expect(Object.fromEntries(ranges)).toEqual({
    '|u|': [0, 5],
    'u x': [-3, 1],
    'u y': [0, 4],
    p: [1, 3],
  });

  const forces = { rim: [7, 8] };
  const steps = [null, { u: [1, 2], p: 3 }].map((a, t) => step(t, { probes: { a }, forces }));
  const curves = listQuantities(steps, 2).flatMap((quantity) =>
    curvesOf(quantity, [{ steps }]).map(
      ({ label, points }) => `${quantity.title}|${label}|${points.join(' ')}`,
    ),
  );
  expect(curves).toEqual([
    'Probe a: u|x|0, 1,1',
    'Probe a: u|y|0, 1,2',
    'Probe a: p||0, 1,3',
    'Force on rim|x|0,7 1,7',
    'Force on rim|y|0,8 1,8',
    'Area||0,1 1,1',
  ]);
});
