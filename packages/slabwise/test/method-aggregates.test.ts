import { aggregator, extension } from '@slabwise/aggregation';
import { continuousSpace, dofPositions, SlabMesh } from '@slabwise/fe-spaces';
import { extend } from '@slabwise/fe-spaces/internal';
import { ball, box, complement, difference, levelSet, move, union } from '@slabwise/geometry';
import { heightFunctionQuadrature } from '@slabwise/quadrature';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evenTimes, unitSquare } from './method-helpers.js';

const between = (min, max) => fc.integer({ min: min * 400, max: max * 400 }).map((k) => k / 400);
const drifting = fc
  .tuple(between(0.4, 0.6), between(-0.1, 0.1))
  .map(([x, speed]) => `${x} + (${speed})*t`);
const disc = (least, most) =>
  fc
    .tuple(drifting, drifting, between(least, most))
    .map(([x, y, radius]) => ball({ center: [x, y], radius }));
const turningBox = fc
  .tuple(between(0.2, 0.3), between(0.01, 0.3), between(0, 3), between(-0.5, 0.5))
  .map(([a, b, angle, spin]) =>
    move({
      shape: box({ min: [0.5 - a, 0.5 - b], max: [0.5 + a, 0.5 + b] }),
      rotate: { angle: `${angle} + (${spin})*t`, about: [0.5, 0.5] },
    }),
  );
const movingShape = fc.oneof(
  disc(0.25, 0.45),
  turningBox.map((shape) => complement(shape)),
  fc.tuple(disc(0.25, 0.3), turningBox).map((shapes) => union(shapes)),
  fc.tuple(disc(0.45, 0.5), disc(0.01, 0.1)).map((shapes) => difference(shapes)),
);

const mesh = unitSquare(12);
const slabMeshOf = (shape) =>
  new SlabMesh(
    evenTimes(1, 4).map((time) => ({
      time,
      cut: heightFunctionQuadrature().cut(mesh, shape.at(time), 2),
    })),
  );

function stabilised(shape, order) {
  const family = continuousSpace({ order });
  const space = family.build(slabMeshOf(shape), family.element(mesh, order));
  return { space, aggregates: aggregator()({ space, step: 1, warn() {} }) };
}

test('each aggregate has one root, and links join it', () => {
  fc.assert(
    fc.property(movingShape, (shape) => {
      const { space, aggregates } = stabilised(shape, 1);
      const { links, pieceToFraction, pieceCount } = space.active;
      const { pieceToRoot } = aggregates;
      const roots = [...pieceToRoot.keys()].filter((piece) => pieceToFraction[piece] === 1);
      expect(roots).toEqual([...new Set(pieceToRoot)].toSorted((a, b) => a - b));
      expect(roots.map((root) => pieceToRoot[root])).toEqual(roots);

      const reached = new Set(roots);
      for (let sweep = 0; sweep < aggregates.longest; sweep++) {
        links.piece.forEach((a, link) => {
          const b = links.neighbour[link];
          if (pieceToRoot[a] === pieceToRoot[b] && (reached.has(a) || reached.has(b)))
            reached.add(a).add(b);
        });
      }
      expect(reached.size).toBe(pieceCount);
    }),
    { numRuns: 40 },
  );
});

test('the extension reproduces Q_p', () => {
  fc.assert(
    fc.property(movingShape, fc.integer({ min: 1, max: 3 }), between(-1, 1), (shape, order, c) => {
      const { space, aggregates } = stabilised(shape, order);
      const constraints = extension(space, aggregates);
      const positions = dofPositions(space);
      const polynomial = (dof) =>
        ((positions[2 * dof] + c) * (1 - c * positions[2 * dof + 1])) ** order +
        positions[2 * dof + 1];
      const values = extend(constraints, Float64Array.from(constraints.freeToDof, polynomial));
      expect(
        Math.max(...values.map((value, dof) => Math.abs(value - polynomial(dof)))),
      ).toBeLessThan(1e-7);
    }),
    { numRuns: 40 },
  );
});

function componentCount({ links, pieceCount }) {
  const labels = Array.from({ length: pieceCount }, (_, piece) => piece);
  const find = (piece) => (labels[piece] === piece ? piece : find(labels[piece]));
  links.piece.forEach((piece, link) => (labels[find(piece)] = find(links.neighbour[link])));
  return labels.filter((label, piece) => label === piece).length;
}

test('a moving wall of any thickness parts the pieces in two', () => {
  fc.assert(
    fc.property(
      between(0.3, 0.7),
      between(-0.2, 0.2),
      between(0.005, 0.06),
      between(-0.3, 0.3),
      fc.boolean(),
      (start, speed, half, slope, smooth) => {
        const offset = `(x - ${start} - (${speed})*t + (${slope})*(y - 0.5))`;
        const wall = levelSet({
          function: smooth ? `${half}^2 - ${offset}^2` : `${half} - abs${offset}`,
        });
        expect(componentCount(slabMeshOf(wall))).toBe(2);
      },
    ),
    { numRuns: 40 },
  );
});
