import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packFrame, packMesh } from '@slabwise/viewer';
import { afterAll, describe, expect, test } from 'vitest';
import { findBoundary } from '../../viewer/src/geometry/boundary.js';
import { sectionOfBody, sectionOfMesh } from '../../viewer/src/geometry/section.js';
import { openFrame } from '../../viewer/src/packing/frame.js';
import { openMesh } from '../../viewer/src/packing/mesh.js';
import { geometryReport } from '../src/geometry-report.js';
import { inspect, solve } from '../src/index.js';
import { saveRun } from '../src/node/save-run.js';

const root = mkdtempSync(join(tmpdir(), 'slabwise-'));
afterAll(() => rmSync(root, { recursive: true }));

const square = { min: [-1, -1], max: [1, 1], cells: [7, 7] };
const cube = { min: [-1, -1, -1], max: [1, 1, 1], cells: [4, 4, 4] };
const sum = (count, term) =>
  Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);

function measureOf(body, quantum) {
  const { places } = findBoundary(body);
  const between = (a, b) => [0, 1, 2].map((i) => quantum * (places[3 * b + i] - places[3 * a + i]));
  if (body.dimension === 2)
    return sum(places.length / 6, (k) => Math.hypot(...between(2 * k, 2 * k + 1)));
  return sum(places.length / 12, (k) => {
    const [[a, b, c], [d, e, f]] = [between(4 * k, 4 * k + 2), between(4 * k + 1, 4 * k + 3)];
    return Math.hypot(b * f - c * e, c * d - a * f, a * e - b * d) / 2;
  });
}

function areaOf({ vertices, starts }, quantum) {
  const polygon = (first, count) =>
    sum(count, (k) => {
      const [a, b] = [4 * (first + k), 4 * (first + ((k + 1) % count))];
      return vertices[a] * vertices[b + 1] - vertices[a + 1] * vertices[b];
    });
  return (
    (sum(starts.length - 1, (k) => Math.abs(polygon(starts[k], starts[k + 1] - starts[k]))) *
      quantum ** 2) /
    2
  );
}

describe('what the viewer draws', () => {
  const turned = {
    shape: { box: { min: [-0.5, -0.3, -0.4], max: [0.5, 0.3, 0.4] } },
    rotate: { angle: 0.4, axis: [0, 0, 1] },
  };
  test.each([
    [
      'a hole',
      square,
      { complement: { ball: { center: [0.1, 0], radius: 0.6 } } },
      8 + 1.2 * Math.PI,
      4 - 0.36 * Math.PI,
    ],
    [
      'a disc on triangles',
      { ...square, shape: 'simplex' },
      { ball: { center: [0, 0], radius: 0.7 } },
      1.4 * Math.PI,
      0.49 * Math.PI,
    ],
    [
      'a ball',
      cube,
      { ball: { center: [0.05, 0, 0.1], radius: 0.8 } },
      2.56 * Math.PI,
      0.64 * Math.PI,
    ],
    [
      'a box within tetrahedra',
      { ...cube, cells: [3, 3, 3], shape: 'simplex' },
      { complement: { move: turned } },
      24 + 3.76,
      4 - 0.6,
    ],
  ])('has the boundary and the section of %s', (_, mesh, domain, boundary, section) => {
    const problem = { mesh, domain };
    const { recording } = geometryReport(problem, { t: 0, volume: 0, boundary: {}, cells: {} }, {});
    const { quantum } = recording.mesh;
    const body = openFrame(recording.frames[0], mesh.min.length);
    const plane = body.dimension === 3 ? { axis: 2, offset: 1.1 / quantum } : undefined;
    expect(Math.abs(measureOf(body, quantum) / boundary - 1)).toBeLessThan(0.02);
    expect(Math.abs(areaOf(sectionOfBody(body, [], plane), quantum) / section - 1)).toBeLessThan(
      0.02,
    );
    expect(areaOf(sectionOfMesh(openMesh(recording.mesh), plane), quantum)).toBeCloseTo(4, 2);
  });

  test('has the interface of two phases, and the values on each side of it', async () => {
    const run = solve({
      mesh: square,
      domain: { halfspace: { point: [0.1, 0], normal: [1, 0] } },
      equation: { type: 'two-phase', diffusion: [1, 2], henry: [2, 1] },
      exact: ['1 + y', '2 + 2*y'],
      boundary: [{ on: 'walls', dirichlet: 'exact' }],
    });
    const { value: slab } = await run[Symbol.asyncIterator]().next();
    const mesh = packMesh(slab.layers().mesh);
    const body = openFrame(
      packFrame(mesh, { ...slab.layers(), time: 0, picture: slab.picture() }),
      2,
    );
    expect(measureOf(body, mesh.quantum)).toBeCloseTo(8 + 2 * 2, 2);
    const phases = body.values(1);
    const misses = body
      .values(0)
      .map((u, k) => Math.abs(u - (1 + phases[k]) * mesh.quantum * body.points[3 * k + 1]));
    expect(Math.max(...misses)).toBeLessThan(1e-3);
  });
});

describe('report.html', () => {
  const heat = (slabs) => ({
    mesh: { min: [0, 0], max: [1, 1], cells: [2, 2] },
    time: { points: Array.from({ length: slabs + 1 }, (_, k) => k / 8) },
    equation: { diffusion: 0.1 },
    initial: 'x',
  });
  async function save(name, problem, { stopAfter, ...options } = {}) {
    const control = new AbortController();
    const onSlab = ({ index }) => index + 1 === stopAfter && control.abort();
    const saving = saveRun(solve(problem, control), join(root, name), { ...options, onSlab });
    await (stopAfter ? expect(saving).rejects.toThrow() : saving);
    const page = readFileSync(join(root, name, 'report.html'), 'utf8');
    return JSON.parse(/id="report-data">(.*?)<\/script>/s.exec(page)[1]);
  }

  test('is whole after an interruption, a resumption and an extension', async () => {
    const { mesh, frames, steps } = (await save('unbroken', heat(6))).recording;
    expect((await save('broken', heat(4), { stopAfter: 2 })).summary).toContain(
      'interrupted after 2 of 4',
    );
    await save('broken', heat(4), { resume: true });
    for (const _ of ['extended', 'with nothing left to do'])
      expect((await save('broken', heat(6), { resume: true })).recording).toMatchObject({
        mesh,
        frames,
        steps,
      });
    expect(frames.map(({ time }) => 8 * time)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect(readdirSync(join(root, 'broken')).filter((file) => file.startsWith('report'))).toEqual([
      'report.html',
    ]);
  });

  test('says that a long run is thinned, and still shows the slab at which it stopped', async () => {
    const { notes, recording } = await save('long', heat(1200), { stopAfter: 12 });
    expect(recording.frames.map(({ time }) => 8 * time)).toEqual([0, 1, 5, 10, 12]);
    expect(notes).toEqual([expect.stringContaining('4 of the 12 steps')]);
  });

  test.each(['dg', 'cg', 'bdf'])('opens with the initial value, under %s', async (scheme) => {
    const { recording } = await save(scheme, {
      mesh: square,
      time: { start: 1, end: 2, slabs: 3, scheme, order: 2 },
      domain: { box: { min: ['t/4 - 1', -1], max: [1, 1] } },
      equation: { diffusion: 1 },
      exact: 'x + t',
      boundary: [{ on: 'all', dirichlet: 'exact' }],
    });
    const [{ time, fields }] = recording.frames;
    expect([time, ...fields[0].ranges[0]]).toEqual([1, expect.closeTo(0.25), expect.closeTo(2)]);
  });

  test('of the geometry spans the times, unless one is given', () => {
    const problem = { ...heat(600), domain: { ball: { center: ['t/100', 0], radius: 0.5 } } };
    const times = (at) =>
      geometryReport(problem, inspect(problem, { at }), { at }).recording.frames.map(
        ({ time }) => time,
      );
    expect(times()).toEqual(Array.from({ length: 61 }, (_, k) => 1.25 * k));
    expect(times(3)).toEqual([3]);
  });
});
