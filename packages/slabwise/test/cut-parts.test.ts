import { describe, expect, test } from 'vitest';
import { ball, box, complement, difference, levelSet, move, union } from '@slabwise/geometry';
import {
  allParts,
  componentCount,
  cutOf,
  divergenceDefects,
  MESHES,
  unitMesh,
} from './cut-support.js';

const disc = (center, radius) => ball({ center, radius });
const outside = (formula) => complement(levelSet({ function: formula }));
const wall = (from, to) => complement(box({ min: [from, -1], max: [to, 2] }));
const pair = (gap, y = 0.52) => union([disc([0.3 - gap, y], 0.2), disc([0.7, y], 0.2)]);

// prettier-ignore
const CASES = [
  ['a thin wall', [5, 5], wall(0.53, 0.54), 2],
  ['a thin wall over a grid line', [4, 4], wall(0.495, 0.505), 2],
  ['a thin wall beside a grid line', [4, 4], wall(0.5, 0.5 + 1e-9), 2],
  ['a slanted wall', [5, 5], move({ shape: wall(0.53, 0.531), rotate: { angle: 0.4, about: [0.5, 0.5] } }), 2],
  ['a wall with a free end', [5, 5], complement(box({ min: [0.53, -1], max: [0.54, 0.9] })), 1],
  ['a wall from one level set', [5, 5], outside('(x - 0.535)^2 - 1e-6'), 2],
  ['a slanted wall from one level set', [5, 5], outside('(x + 0.6*y - 0.83)^2 - 1e-3'), 2],
  ['an unresolved wall from one level set', [2, 2], outside('(x + 0.6*y - 0.83)^2 - 1e-8'), 2],
  ['a ring wall from one level set', [2, 2], outside('(hypot(x - 0.5, y - 0.5) - 0.3)^2 - 1e-6'), 2],
  ['a ring wall from two discs', [5, 5], complement(difference([disc([0.5, 0.5], 0.33), disc([0.5, 0.5], 0.329)])), 2],
  ['a hole within a cell', [3, 3], complement(disc([0.45, 0.47], 0.03)), 1],
  ['discs about to touch', [5, 5], pair(1e-9), 2],
  ['discs that touch in a cell', [5, 5], pair(0), 2],
  ['discs that touch on a face', [4, 4], pair(0), 2],
  ['discs that touch at a node', [4, 4], pair(0, 0.5), 2],
  ['discs that barely overlap', [5, 5], pair(-1e-9), 1],
  ['boxes that meet at a corner', [3, 3], union([box({ min: [0, 0], max: [0.4, 0.5] }), box({ min: [0.4, 0.5], max: [1, 1] })]), 2],
  ['balls that touch', [3, 1, 1], union([disc([0.25, 0.45, 0.5], 0.25), disc([0.75, 0.45, 0.5], 0.25)]), 2],
  ['a thin slab from one level set', [2, 2, 2], outside('(z - 0.3)^2 - 1e-6'), 2],
  ...[15, 14, 13, 12, 11, 9, 6].flatMap((power) => [
    [`a disc 1e-${power} past grid lines`, [5, 5], disc([0.5, 0.5], 0.3 + 10 ** -power), 1],
    [`a box 1e-${power} past grid lines`, [5, 5], box({ min: [0.2 - 10 ** -power, 0.2], max: [0.6, 0.8 + 10 ** -power] }), 1],
  ]),
];

/** The volume of a lattice's cells, by their Jacobians at the centre. */
function latticeVolume(points, dimension, divisions) {
  const side = divisions + 1;
  let volume = 0;
  for (let cell = 0; cell < divisions ** dimension; cell++) {
    const rows = [0, 1, 2].map((row) =>
      [0, 1, 2].map((axis) => +(row >= dimension && row === axis)),
    );
    for (let corner = 0; corner < 2 ** dimension; corner++) {
      let index = 0;
      for (let k = 0; k < dimension; k++)
        index +=
          ((Math.floor(cell / divisions ** k) % divisions) + ((corner >> k) & 1)) * side ** k;
      for (let at = 0; at < dimension ** 2; at++) {
        const [row, axis] = [Math.floor(at / dimension), at % dimension];
        rows[row][axis] +=
          (((corner >> row) & 1 ? 2 : -2) * points[index * dimension + axis]) / 2 ** dimension;
      }
    }
    const [a, b, c] = rows;
    volume +=
      a[0] * (b[1] * c[2] - b[2] * c[1]) -
      a[1] * (b[0] * c[2] - b[2] * c[0]) +
      a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return volume;
}

describe.each(Object.keys(MESHES))('on %s', (kind) => {
  test.each(CASES)('%s has the right components', (_, cells, shape, count) => {
    const cut = cutOf(unitMesh(kind, ...cells), shape, 4);
    expect(componentCount(cut)).toBe(count);
    expect(Math.max(...divergenceDefects(cut))).toBeLessThan(1e-3);
  });

  test('a point finds its side of a wall, up to the wall itself', () => {
    const mesh = unitMesh(kind, 5, 5);
    const cut = cutOf(mesh, wall(0.53, 0.54), 2);
    const [cell] = mesh.cellsAt([0.535, 0.42]);
    const [left, edge, within, right] = [0.5, 0.53, 0.535, 0.55].map((x) =>
      cut.partAt(cell, [x, 0.42]),
    );
    expect([edge, within]).toEqual([left, -1]);
    expect(cut.parts(cell)[left].rule.points[0]).toBeLessThan(0.53);
    expect(cut.parts(cell)[right].rule.points[0]).toBeGreaterThan(0.54);
  });

  test.each([[[5, 5]], [[2, 2, 2]]])(
    'patches cover each part of %j cells, positively oriented',
    (cells) => {
      const centre = cells.map(() => 0.51);
      const shape = difference([
        disc(centre, 0.6),
        box({
          min: cells.map((_, k) => (k ? -1 : 0.42)),
          max: cells.map((_, k) => (k ? 2 : 0.44)),
        }),
      ]);
      const cut = cutOf(unitMesh(kind, ...cells), shape, 4);
      for (const { cell, index, volume } of allParts(cut)) {
        const volumes = cut
          .patches(cell, index, 4)
          .map((patch) => latticeVolume(patch, cells.length, 4));
        expect(Math.abs(volumes.reduce((sum, each) => sum + each) - volume)).toBeLessThan(
          0.02 * cut.mesh.form(cell).volume,
        );
      }
    },
  );
});
