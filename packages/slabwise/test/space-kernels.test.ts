import { aggregator, extension } from '@slabwise/aggregation';
import { basisAt, continuousSpace, dofPositions, dofsOf } from '@slabwise/fe-spaces';
import { cartesianMesh, cellCentre, simplexGrid, toPhysical } from '@slabwise/mesh';
import {
  findHistory,
  findSureLinks,
  firstPieces,
  growAggregates,
  matchDofs,
  placeNodes,
} from '@slabwise/sparse/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const range = (length) => [...Array(length).keys()];
const several = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const meshes = fc
  .tuple(fc.boolean(), fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 3 }))
  .map(([cubes, counts]) => {
    const cells = cubes || counts.length === 2 ? counts : counts.map((count) => 1 + (count % 2));
    const [min, max] = [
      [-1, 0, 2],
      [1, 0.7, 3],
    ].map((corner) => corner.slice(0, cells.length));
    return (cubes ? cartesianMesh : simplexGrid)({ min, max, cells });
  });
/** Each cell has a status at two instants, and may be split in two. */
const cellFates = fc.tuple(several(fc.constantFrom(0, 1, 1, 2), 2), fc.integer({ min: 0, max: 5 }));
const slabs = meshes.chain((mesh) =>
  several(cellFates, mesh.cellCount).map((fates) => slabOf(mesh, fates)),
);
const check = (predicate, ...more) =>
  fc.assert(
    fc.property(fc.noBias(slabs), ...more, (...values) => void predicate(...values)),
    { numRuns: 30 },
  );

function slabOf(mesh, fates) {
  const statuses = [0, 1].map((k) => Uint8Array.from(fates, ([own]) => own[k]));
  const pieceToCell = Int32Array.from(
    fates.flatMap(([own, luck], cell) =>
      own.includes(2) && luck === 0 ? [cell, cell] : own.some(Boolean) ? [cell] : [],
    ),
  );
  const sides = [...pieceToCell].flatMap((cell, piece) =>
    range(mesh.faceCount)
      .map((face) => ({ piece, face, cell, across: mesh.neighbour(cell, face) }))
      .map((side) => ({ ...side, neighbour: pieceToCell.indexOf(side.across) }))
      .filter(({ across, neighbour }) => across > cell && neighbour >= 0),
  );
  const pieceToFraction = Float64Array.from(pieceToCell, (cell) =>
    fates[cell][0].every((status) => status === 1) ? 1 : 0.5,
  );
  const active = {
    mesh,
    pieceCount: pieceToCell.length,
    pieceToCell,
    pieceToFraction,
    links: linksOf(sides),
  };
  return { mesh, statuses, sides, active };
}

const linksOf = (sides) => ({
  count: sides.length,
  piece: Int32Array.from(sides, ({ piece }) => piece),
  face: Uint8Array.from(sides, ({ face }) => face),
  neighbour: Int32Array.from(sides, ({ neighbour }) => neighbour),
});

function spaceOn(active, order) {
  const family = continuousSpace({ order });
  return family.build(active, family.element(active.mesh, order));
}

function centreOf({ mesh, pieceToCell }, piece) {
  const centre = new Float64Array(mesh.dimension);
  cellCentre(mesh, pieceToCell[piece], centre);
  return centre;
}

/** Ties go to the lowest. */
function nearest(active, roots, point) {
  const distance = (root) => Math.hypot(...centreOf(active, root).map((x, k) => x - point[k]));
  const least = Math.min(...roots.map(distance));
  return Math.min(...roots.filter((root) => distance(root) < least * (1 + 1e-10)));
}

test('a face is a sure link just if its cells are unsplit and whole at one instant', () => {
  check(({ mesh, statuses, sides, active: { pieceToCell } }) => {
    const isSingle = (cell) => pieceToCell.indexOf(cell) === pieceToCell.lastIndexOf(cell);
    const isSure = ({ cell, across }) =>
      [cell, across].every(isSingle) &&
      statuses.some((status) => status[cell] === 1 && status[across] === 1);
    const history = findHistory(statuses, mesh.cellCount);
    const { count, piece, face, neighbour, doubtful } = findSureLinks(
      mesh,
      statuses,
      history,
      pieceToCell,
      firstPieces(pieceToCell, mesh.cellCount),
    );
    expect({
      count,
      piece: piece.slice(0, count),
      face: face.slice(0, count),
      neighbour: neighbour.slice(0, count),
    }).toEqual(linksOf(sides.filter(isSure)));
    expect([...doubtful]).toEqual(
      sides.filter((side) => !isSure(side)).map((side) => side.piece * mesh.faceCount + side.face),
    );
  });
});

test('every piece finds its DOFs at its own nodes', () => {
  check(({ mesh, active }) => {
    const space = spaceOn(active, 2);
    const expected = new Float64Array(space.element.nodes.length);
    active.pieceToCell.forEach((cell, piece) => {
      toPhysical(mesh, cell, space.element.nodes, expected);
      const twice = placeNodes(
        space,
        Int32Array.of(...dofsOf(space, piece), ...dofsOf(space, piece)),
      );
      expect(
        Math.max(...twice.map((x, k) => Math.abs(x - expected[k % expected.length]))),
      ).toBeLessThan(1e-14);
    });
  });
});

test('layer by layer, a piece takes the nearest root of its neighbours', () => {
  check(({ active, sides }) => {
    let roots = [...active.pieceToFraction].map((fraction, piece) => (fraction === 1 ? piece : -1));
    let layers = 0;
    for (; ; layers++) {
      const before = roots;
      roots = before.map((root, own) => {
        const offers = sides
          .filter(({ piece, neighbour }) => piece === own || neighbour === own)
          .map(({ piece, neighbour }) => before[piece + neighbour - own])
          .filter((offer) => offer >= 0);
        return root >= 0 || offers.length === 0
          ? root
          : nearest(active, offers, centreOf(active, own));
      });
      if (roots.join() === before.join()) break;
    }
    expect(growAggregates(active, 1)).toEqual({
      pieceToRoot: Int32Array.from(roots),
      longest: layers,
    });
  });
});

test('a DOF that no root holds follows the nearest root of its pieces', () => {
  check(({ mesh: { dimension }, active }) => {
    const pieceToRoot = growAggregates(active, 1).pieceToRoot.map((root, piece) =>
      root < 0 ? piece : root,
    );
    const space = spaceOn(active, 1);
    const { freeToDof, starts, columns, weights } = extension(space, { pieceToRoot });
    const pieces = range(active.pieceCount);
    const ofRoots = pieces.flatMap((piece) =>
      pieceToRoot[piece] === piece ? [...dofsOf(space, piece)] : [],
    );
    expect([...freeToDof]).toEqual([...new Set(ofRoots)]);
    const positions = dofPositions(space);
    for (const dof of range(space.dofCount)) {
      const row = new Float64Array(space.dofCount);
      for (let k = starts[dof]; k < starts[dof + 1]; k++) row[freeToDof[columns[k]]] += weights[k];
      if (ofRoots.includes(dof)) row[dof] -= 1;
      else {
        const point = positions.slice(dof * dimension, (dof + 1) * dimension);
        const owners = pieces.filter((piece) => dofsOf(space, piece).includes(dof));
        const root = nearest(
          active,
          owners.map((piece) => pieceToRoot[piece]),
          point,
        );
        basisAt(space, root, point).forEach((value, k) => (row[dofsOf(space, root)[k]] -= value));
      }
      expect(Math.max(...row.map(Math.abs))).toBeLessThan(1e-12);
    }
  });
});

test('DOFs take earlier ones through the cells that both slabs have', () => {
  check(({ mesh, active }, seed) => {
    const space = spaceOn(active, 1);
    const { size } = space.element;
    const cellToPiece = Int32Array.from(range(mesh.cellCount), (cell) =>
      (cell + seed) % 3 ? cell : -1,
    );
    const earlier = {
      cellToPiece,
      pieceToDofs: Int32Array.from(range(mesh.cellCount * size)),
      skippedCells: [seed % mesh.cellCount],
    };
    const dofs = range(space.dofCount)
      .filter((dof) => (dof + seed) % 4)
      .toReversed();
    const dofToOld = Array(space.dofCount).fill(-1);
    active.pieceToCell.forEach((cell, piece) => {
      if (cellToPiece[cell] >= 0 && cell !== earlier.skippedCells[0])
        dofsOf(space, piece).forEach((dof, k) => (dofToOld[dof] = cell * size + k));
    });
    const placesOf = (piece) =>
      [...dofsOf(space, piece)].map((dof) => (dofToOld[dof] < 0 ? dofs.indexOf(dof) : -1));
    const strangers = range(active.pieceCount).filter((piece) => Math.max(...placesOf(piece)) >= 0);
    expect(matchDofs(space, Int32Array.from(dofs), earlier)).toEqual({
      oldDofs: Int32Array.from(dofs, (dof) => dofToOld[dof]),
      strangers: Int32Array.from(strangers),
      places: Int32Array.from(strangers.flatMap(placesOf)),
    });
  }, fc.nat(99));
});

test.each([-1, 99, 2 ** 30])('a plugin that lists the index %i gets an error', (bad) => {
  const mesh = cartesianMesh({ min: [0, 0], max: [1, 1], cells: [2, 2] });
  const { active } = slabOf(
    mesh,
    [1, 1, 1, 2].map((status) => [[status, status], 1]),
  );
  const space = spaceOn(active, 1);
  const spoilt = (list, at = -1) => list.with(at, bad);
  const aggregates = aggregator()({ space });
  for (const key of ['piece', 'neighbour']) {
    const broken = { ...active, links: { ...active.links, [key]: spoilt(active.links[key]) } };
    expect(() => spaceOn(broken, 1)).toThrow(/a link/);
    expect(() => aggregator()({ space: { ...space, active: broken } })).toThrow(/a link/);
  }
  const earlier = {
    cellToPiece: active.pieceToCell,
    pieceToDofs: space.pieceToDofs,
    skippedCells: [],
  };
  for (const at of [0, -1]) {
    const broken = { ...space, pieceToDofs: spoilt(space.pieceToDofs, at) };
    expect(() => dofPositions(broken)).toThrow(/dofCount/);
    expect(() => extension(broken, aggregates)).toThrow(/dofCount/);
    expect(() => matchDofs(broken, Int32Array.of(0), earlier)).toThrow(/dofCount/);
  }
  expect(() => placeNodes(space, Int32Array.of(bad))).toThrow(/dofCount/);
  expect(() => extension(space, { pieceToRoot: spoilt(aggregates.pieceToRoot) })).toThrow(/root/);
});
