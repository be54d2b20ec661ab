import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cartesianMesh, cellCentre, simplexGrid, toPhysical, toReference } from '@slabwise/mesh';

const axis = fc.record({
  start: fc.integer({ min: -70, max: 70 }).map((n) => n / 7),
  length: fc.integer({ min: 1, max: 90 }).map((n) => n / 13),
  count: fc.integer({ min: 1, max: 3 }),
});
const grids = fc.array(axis, { minLength: 2, maxLength: 3 }).map((axes) => ({
  min: axes.map(({ start }) => start),
  max: axes.map(({ start, length }) => start + length),
  cells: axes.map(({ count }) => count),
}));

function cornersOf(mesh, cell) {
  const { dimension } = mesh;
  const count = mesh.cellShape === 'cube' ? 2 ** dimension : dimension + 1;
  const out = new Float64Array(count * dimension);
  mesh.corners(cell, out);
  return Array.from({ length: count }, (_, k) => [
    ...out.subarray(k * dimension, (k + 1) * dimension),
  ]);
}

function faceCorners(mesh, cell, face) {
  return cornersOf(mesh, cell).filter((_, k) =>
    mesh.cellShape === 'cube' ? ((k >> (face >> 1)) & 1) === (face & 1) : k !== face,
  );
}

describe.each([cartesianMesh, simplexGrid])('%o', (create) => {
  const forEachCell = (check) =>
    fc.assert(
      fc.property(grids, (options) => {
        const mesh = create(options);
        for (let cell = 0; cell < mesh.cellCount; cell++) check(mesh, cell);
      }),
      { numRuns: 15 },
    );

  test('neighbours list the same vertices in the same order, and walls are named by side', () =>
    forEachCell((mesh, cell) => {
      for (let face = 0; face < mesh.faceCount; face++) {
        const [other, corners] = [mesh.neighbour(cell, face), faceCorners(mesh, cell, face)];
        if (other >= 0) {
          expect(mesh.neighbour(other, mesh.neighbourFace(cell, face))).toBe(cell);
          expect(faceCorners(mesh, other, mesh.neighbourFace(cell, face))).toEqual(corners);
          continue;
        }
        const [walls, side] = mesh.wallNames(cell, face);
        const k = 'xyz'.indexOf(side[0]);
        const level = (side.endsWith('min') ? mesh.lower : mesh.upper)[k];
        expect(walls).toBe('walls');
        for (const corner of corners) expect(corner[k]).toBeCloseTo(level, 12);
      }
    }));

  test('the maps take the corners to those of the reference cell, and back', () =>
    forEachCell((mesh, cell) => {
      const corners = cornersOf(mesh, cell).flat();
      const points = Float64Array.from(corners);
      toReference(mesh, cell, points, points);
      points.forEach((value, at) => {
        const [k, along] = [Math.floor(at / mesh.dimension), at % mesh.dimension];
        expect(value).toBeCloseTo(
          mesh.cellShape === 'cube' ? (k >> along) & 1 : +(k === along + 1),
          11,
        );
      });
      toPhysical(mesh, cell, points, points);
      points.forEach((value, at) => expect(value).toBeCloseTo(corners[at], 11));
    }));

  test('a centre lies in its cell alone, and a corner in every cell that has it', () =>
    forEachCell((mesh, cell) => {
      const centre = new Float64Array(mesh.dimension);
      cellCentre(mesh, cell, centre);
      expect(mesh.cellsAt(centre)).toEqual([cell]);
      for (const corner of cornersOf(mesh, cell)) expect(mesh.cellsAt(corner)).toContain(cell);
      expect(mesh.cellsAt(centre.map((x) => x + 100))).toEqual([]);
    }));

  test('a traversal accepts each cell once, with the verdict of a box around it', () =>
    fc.assert(
      fc.property(grids, (options) => {
        const mesh = create(options);
        const level = 0.3 * options.min[0] + 0.7 * options.max[0];
        const seen = new Set();
        let volume = 0;
        mesh.traverse(
          (lower, upper) => (upper[0] < level ? 'left' : lower[0] > level ? 'right' : undefined),
          (cell, verdict) => {
            const xs = cornersOf(mesh, cell).map(([x]) => x);
            expect(verdict).toBe(
              Math.max(...xs) < level ? 'left' : Math.min(...xs) > level ? 'right' : undefined,
            );
            seen.add(cell);
            volume += mesh.form(cell).volume;
          },
        );
        expect(seen.size).toBe(mesh.cellCount);
        expect(volume).toBeCloseTo(
          options.max.reduce((v, x, k) => v * (x - options.min[k]), 1),
          10,
        );
      }),
      { numRuns: 15 },
    ));

  test.each([
    [{ min: [0], max: [1], cells: [2] }, ['min']],
    [{ max: [1, 1, 1] }, ['max']],
    [{ max: [1, 0] }, ['max', 1]],
    [{ min: [NaN, 0] }, ['min', 0]],
    [{ cells: [2, 2.5] }, ['cells', 1]],
    [{ cells: [0, 2] }, ['cells', 0]],
    [{ cells: [1e5, 1e5] }, ['cells']],
    [{ min: [1e15, 0], max: [1e15 + 1, 1] }, ['max', 0]],
  ])('refuses %j', (change, path) => {
    expect(() => create({ min: [0, 0], max: [1, 1], cells: [2, 2], ...change })).toThrow(
      expect.objectContaining({ kind: 'input', path }),
    );
  });
});
