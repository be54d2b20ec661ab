import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellCentre, simplexGrid, simplexMesh, toPhysical } from '@slabwise/mesh';

/** Kuhn's grid, with its inner vertices moved, and with vertices and corners in a random order. */
function shuffledMesh(dimension, seed) {
  const noise = fc.sample(fc.nat(1e6), { seed, numRuns: 2000, unbiased: true }).values();
  const random = () => noise.next().value / 1e6;
  const fill = (value) => Array(dimension).fill(value);
  const grid = simplexGrid({ min: fill(0), max: fill(3), cells: fill(3) });
  const shuffle = (items) =>
    items
      .map((item) => [random(), item])
      .toSorted(([a], [b]) => a - b)
      .map(([, item]) => item);
  const cells = Array.from({ length: grid.cellCount }, (_, cell) => {
    const out = new Float64Array(dimension * (dimension + 1));
    grid.corners(cell, out);
    return shuffle(
      [...fill(0), 0].map((_, k) => out.slice(k * dimension, (k + 1) * dimension).join()),
    );
  }).flat();
  const keys = shuffle([...new Set(cells)]);
  const points = keys.flatMap((key) =>
    key.split(',').map((x) => +x + (x % 3 ? 0.2 * random() : 0)),
  );
  return simplexMesh({ dimension, points, cells: cells.map((key) => keys.indexOf(key)) });
}

function faceOf(mesh, cell, face) {
  const { dimension } = mesh;
  const out = new Float64Array(dimension * (dimension + 1));
  mesh.corners(cell, out);
  return [...out].toSpliced(face * dimension, dimension);
}

describe.each([2, 3])('an unstructured mesh in %iD', (dimension) => {
  const forAnyMesh = (check) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => check(shuffledMesh(dimension, seed))),
      { numRuns: 5 },
    );

  it('fills its box, with faces that match and walls that are named', () =>
    forAnyMesh((mesh) => {
      let volume = 0;
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        volume += mesh.form(cell).volume;
        for (let face = 0; face < mesh.faceCount; face++) {
          const [neighbour, corners] = [mesh.neighbour(cell, face), faceOf(mesh, cell, face)];
          if (neighbour >= 0) {
            expect(faceOf(mesh, neighbour, mesh.neighbourFace(cell, face))).toEqual(corners);
            continue;
          }
          const [walls, side] = mesh.wallNames(cell, face);
          expect(walls).toBe('walls');
          expect(corners['xyz'.indexOf(side[0])]).toBe(side.endsWith('min') ? 0 : 3);
        }
      }
      expect(volume).toBeCloseTo(3 ** dimension, 11);
    }));

  it('finds the cells at a point', () =>
    forAnyMesh((mesh) => {
      const point = new Float64Array(dimension);
      for (let cell = 0; cell < mesh.cellCount; cell++) {
        cellCentre(mesh, cell, point);
        expect(mesh.cellsAt(point)).toEqual([cell]);
        toPhysical(mesh, cell, point.fill(1 / dimension), point);
        const both = [cell, mesh.neighbour(cell, 0)].filter((each) => each >= 0);
        expect(new Set(mesh.cellsAt(point))).toEqual(new Set(both));
      }
      expect(mesh.cellsAt(point.fill(3 + 1e-9))).toEqual([]);
    }));

  it('gives each cell one verdict that holds for it', () =>
    forAnyMesh((mesh) => {
      const verdicts = [];
      mesh.traverse(
        (lower, upper) => (upper[0] < 1.5 ? 'left' : lower[0] > 1.5 ? 'right' : undefined),
        (cell, verdict) => verdicts.push([cell, verdict]),
      );
      const expected = Array.from({ length: mesh.cellCount }, (_, cell) => {
        const xs = [0, 1]
          .flatMap((k) => faceOf(mesh, cell, k))
          .filter((_, at) => at % dimension === 0);
        return [cell, Math.max(...xs) < 1.5 ? 'left' : Math.min(...xs) > 1.5 ? 'right' : undefined];
      });
      expect(verdicts.toSorted(([a], [b]) => a - b)).toEqual(expected);
    }));
});

// A unit square, its centre, a second copy of its first corner, and a point outside.
const points = [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5, 0, 0, -1, 2];

it('gives names to walls alone, and lets them replace the names of the box', () => {
  const boundaries = new Map([
    ['xmin', [2, 1]],
    ['diagonal', [0, 2]],
  ]);
  const mesh = simplexMesh({ dimension: 2, points, cells: [0, 1, 2, 0, 2, 3], boundaries });
  expect(mesh.names).toEqual(['walls', 'xmax', 'ymax', 'ymin', 'xmin']);
  expect([mesh.wallNames(0, 0), mesh.wallNames(1, 1)]).toEqual([
    ['walls', 'xmax', 'xmin'],
    ['walls'],
  ]);
});

it.each([
  ['a hanging node', [0, 1, 2, 0, 4, 3, 4, 2, 3], /edge at \(0.5, 0.5\).*not conforming/],
  ['nodes that are not merged', [0, 1, 2, 5, 2, 3], /not conforming/],
  ['three cells on an edge', [0, 1, 2, 0, 2, 3, 0, 2, 6], /more than two/],
  ['a fold', [0, 2, 3, 0, 2, 6], /overlap/],
  ['a flat cell', [0, 4, 2], /cell at \(0.5, 0.5\) is degenerate/],
  ['a repeated vertex', [0, 0, 0], /degenerate/],
  ['an unknown vertex', [0, 1, 7], /from 0 to 6/],
  ['no cells', [], /3 numbers/],
])('refuses %s', (_, cells, cause) => {
  expect(() => simplexMesh({ dimension: 2, points, cells })).toThrow(cause);
});
