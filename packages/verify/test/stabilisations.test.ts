import { aggregation } from '@slabwise/aggregation';
import { dofsOf } from '@slabwise/fe-spaces';
import {
  bulkGhostPenalty,
  faceGhostPenalty,
  noStabilisation,
  weakGhostPenalty,
} from '@slabwise/ghost-penalty';
import { checkStabilisation } from '@slabwise/verify';
import { test } from 'vitest';
import { expectFailure, expectPass, ONCE, QUICK } from './support.js';

test.each([
  ['aggregation', aggregation()],
  ['weak', weakGhostPenalty()],
  ['bulk', bulkGhostPenalty()],
  ['face', faceGhostPenalty()],
])('%s passes in 2D', (_, stabilisation) =>
  expectPass(checkStabilisation(stabilisation, { ...ONCE, dimensions: [2] }), 6),
);

test('aggregation passes on hexahedra', () =>
  expectPass(checkStabilisation(aggregation(), { dimensions: [3], cellShapes: ['cube'] }), 6));

test('face passes the patch test on tetrahedra', () =>
  expectPass(
    checkStabilisation(faceGhostPenalty(), {
      dimensions: [3],
      cellShapes: ['simplex'],
      only: ['positivity', 'patch'],
    }),
    2,
  ));

test('bulk passes at order 3, where the penalty on the root matters most', () =>
  expectPass(
    checkStabilisation(bulkGhostPenalty(), {
      ...ONCE,
      dimensions: [2],
      orders: [3],
      only: ['positivity'],
    }),
    1,
  ));

const face = faceGhostPenalty();
const altered = (change) => ({
  stabilise: (input) => ({ penalties: change(face.stabilise(input).penalties, input) }),
});
const rescaled = (scale) =>
  altered((penalties, input) =>
    penalties.map((penalty) => ({ ...penalty, scale: scale(penalty.scale, input) })),
  );

/** Ties the values at two nodes. */
const spring = (dofs, scale) => ({
  dofs: Int32Array.from(dofs),
  matrix: Float64Array.of(1, -1, -1, 1),
  scale,
});

const pullsToZero = altered((penalties) => [
  ...penalties,
  ...penalties.map(({ dofs, scale }) => ({
    dofs: dofs.slice(0, 1),
    matrix: Float64Array.of(1),
    scale,
  })),
]);

const joinsPiecesOfOneCell = altered((penalties, { space, weight }) => {
  const { pieceToCell } = space.active;
  const twins = [...pieceToCell.keys()].filter(
    (piece) => pieceToCell[piece] === pieceToCell[piece + 1],
  );
  return [
    ...penalties,
    ...twins.map((piece) =>
      spring([dofsOf(space, piece)[0], dofsOf(space, piece + 1)[0]], weight(piece)),
    ),
  ];
});

/** A strong penalty on every face leaves one polynomial for the whole domain. */
const locks = {
  stabilise({ space, ...input }) {
    const pieceToFraction = space.active.pieceToFraction.map((_, piece) => (piece === 0 ? 1 : 0));
    const everywhere = { ...space, active: { ...space.active, pieceToFraction } };
    return faceGhostPenalty({ gamma: 1e4 }).stabilise({ ...input, space: everywhere });
  },
};

test.each([
  ['none', noStabilisation(), 'conditioning', /condition number of the mass matrix/],
  ['a wrong sign', rescaled((scale) => -scale), 'positivity', /not coercive/],
  ['too weak a penalty', faceGhostPenalty({ gamma: 0.002 }), 'positivity', /not coercive/],
  ['a pull towards zero', pullsToZero, 'patch', /polynomial/],
  ['a link across a wall', joinsPiecesOfOneCell, 'wall', /leak/],
  ['an ignored weight', rescaled(() => 0.1), 'units', /weight\(piece\)/],
  [
    'a wrong power of h',
    rescaled((scale, { space }) => scale / space.active.mesh.cellSize),
    'units',
    /power of h/,
  ],
])('%s fails', (_, stabilisation, property, reason) =>
  expectFailure(checkStabilisation(stabilisation, { ...QUICK, orders: [1] }), property, reason),
);

test('locking passes the patch test, and fails the order', () =>
  expectFailure(
    checkStabilisation(locks, { ...QUICK, orders: [1], only: ['patch', 'order'] }),
    'order',
    /locks/,
  ));
