import fc from 'fast-check';
import { expect, test } from 'vitest';
import { continuousSpace, SlabMesh } from '@slabwise/fe-spaces';
import { ball, complement } from '@slabwise/geometry';
import { cutOf, unitMesh } from './cut-support.js';

const between = (least, most) =>
  fc.noBias(fc.integer({ min: 0, max: 999 })).map((n) => least + ((most - least) * n) / 999);

test.each([
  [2, 11, 20],
  [3, 7, 3],
])('a slab in %iD is the same from summaries as from rules', (dimension, count, runs) => {
  const mesh = unitMesh('cubes', ...Array(dimension).fill(count));
  const path = fc.tuple(between(0.4, 0.6), between(-0.1, 0.1)).map(([x, v]) => `${x} + ${v}*t`);
  const centers = fc.array(path, { minLength: dimension, maxLength: dimension });
  const property = fc.property(
    centers,
    between(0.2, 0.35),
    fc.boolean(),
    (center, radius, hole) => {
      const shape = hole ? complement(ball({ center, radius })) : ball({ center, radius });
      const instants = [0, 0.4, 1].map((time) => ({ time, cut: cutOf(mesh, shape, 2, time) }));
      const bare = { mesh: { ...mesh, grid: undefined }, isWet: undefined, summarise: undefined };
      const quick = new SlabMesh(instants);
      const plain = new SlabMesh(
        instants.map(({ time, cut }) => ({ time, cut: { ...cut, ...bare } })),
      );
      const active = [...Array(mesh.cellCount).keys()].filter((cell) =>
        instants.some(({ cut }) => cut.status[cell]),
      );
      expect([...new Set(quick.pieceToCell)]).toEqual(active);
      expect(quick.pieceToFraction).toEqual(plain.pieceToFraction);
      expect(quick.links).toEqual(plain.links);
    },
  );
  fc.assert(property, { numRuns: runs });
});

test('two nodes share a DOF just if a chain of links joins them, in any order of the links', () => {
  const mesh = unitMesh('cubes', 3, 2, 2);
  const whole = new SlabMesh([{ time: 0, cut: cutOf(mesh, undefined, 2) }]);
  const family = continuousSpace({ order: 2 });
  const { size, faceNodes } = family.element(mesh, 2);
  const property = fc.property(fc.shuffledSubarray([...whole.links.piece.keys()]), (kept) => {
    const [piece, face, neighbour] = ['piece', 'face', 'neighbour'].map((key) =>
      kept.map((link) => whole.links[key][link]),
    );
    let groups = [...Array(mesh.cellCount * size).keys()];
    face.forEach((side, link) =>
      faceNodes[side].forEach((node, k) => {
        const near = groups[piece[link] * size + node];
        const far = groups[neighbour[link] * size + faceNodes[side ^ 1][k]];
        groups = groups.map((group) => (group === far ? near : group));
      }),
    );
    const inOrder = [...new Set(groups)];
    const links = { count: kept.length, piece, face, neighbour };
    const space = family.build({ ...whole, links }, family.element(mesh, 2));
    expect([...space.pieceToDofs]).toEqual(groups.map((group) => inOrder.indexOf(group)));
    expect(space.dofCount).toBe(inOrder.length);
  });
  fc.assert(property, { numRuns: 25 });
});
