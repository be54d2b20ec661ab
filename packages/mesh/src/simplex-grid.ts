import type { CellForm, Mesh } from '@slabwise/core';
import { createLattice, product, type GridOptions } from './lattice.js';

/**
 * Kuhn's split of a Cartesian grid: a box has one simplex for each order in which a walk from its
 * lowest corner to its highest can take the axes. It stores no connectivity.
 */
export function simplexGrid(options: GridOptions): Mesh {
  const walks = permutations(options.min?.length === 3 ? [0, 1, 2] : [0, 1]);
  const perBox = walks.length;
  const lattice = createLattice(options, perBox);
  const { dimension, spacing, slack } = lattice;
  const forms = walks.map((walk) => formOfWalk(walk, spacing, perBox));
  const crossings = walks.map((walk) =>
    Array.from({ length: dimension + 1 }, (_, face) => {
      const { side, next } = cross(walk, face);
      return { side, walk: walks.findIndex((other) => other.join() === next.join()) };
    }),
  );
  const walkToCorners = walks.map((walk) =>
    walk.reduce((corners, axis, step) => [...corners, corners[step] | (1 << axis)], [0]),
  );
  const boxOf = (cell: number): number => (cell / perBox) | 0;
  const corner = new Float64Array(dimension);

  return {
    dimension,
    cellShape: 'simplex',
    cellCount: lattice.boxCount * perBox,
    faceCount: dimension + 1,
    lower: lattice.lower,
    upper: lattice.upper,
    cellSize: forms[0].size,
    names: lattice.names,
    origin: (cell, out) => lattice.origin(boxOf(cell), out),
    corners: (cell, out) => lattice.corners(boxOf(cell), walkToCorners[cell % perBox], out),
    form: (cell) => forms[cell % perBox],
    neighbour(cell, face) {
      const { side, walk } = crossings[cell % perBox][face];
      const box = side < 0 ? boxOf(cell) : lattice.neighbour(boxOf(cell), side);
      return box < 0 ? -1 : box * perBox + walk;
    },
    neighbourFace: (_, face) => (face % dimension === 0 ? dimension - face : face),
    wallNames: (cell, face) => lattice.sideNames(crossings[cell % perBox][face].side),
    cellsAt: (point) =>
      lattice.boxesAt(point).flatMap((box) => {
        lattice.origin(box, corner);
        const local = spacing.map((step, axis) => (point[axis] - corner[axis]) / step);
        const descends = (axis: number, step: number, walk: number[]): boolean =>
          step === 0 || local[axis] - local[walk[step - 1]] <= slack[axis] + slack[walk[step - 1]];
        return walks.flatMap((walk, index) => (walk.every(descends) ? [box * perBox + index] : []));
      }),
    traverse: (decide, accept) =>
      lattice.traverse(decide, (box, verdict) => {
        for (let index = 0; index < perBox; index++) accept(box * perBox + index, verdict);
      }),
  };
}

function permutations(items: number[]): number[][] {
  if (items.length === 1) return [items];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

/** The walk of the simplex across a face, and the side of the box that is crossed, or -1. */
function cross(walk: number[], face: number): { side: number; next: number[] } {
  const [first, last] = [walk[0], walk[walk.length - 1]];
  if (face === 0) return { side: 2 * first + 1, next: [...walk.slice(1), first] };
  if (face === walk.length) return { side: 2 * last, next: [last, ...walk.slice(0, -1)] };
  return { side: -1, next: walk.toSpliced(face - 1, 2, walk[face], walk[face - 1]) };
}

function formOfWalk(walk: number[], spacing: readonly number[], perBox: number): CellForm {
  const dimension = walk.length;
  const jacobian = new Float64Array(dimension ** 2);
  const inverse = new Float64Array(dimension ** 2);
  walk.forEach((axis, step) => {
    jacobian.fill(spacing[axis], axis * dimension + step, (axis + 1) * dimension);
    inverse[step * dimension + axis] = 1 / spacing[axis];
    if (step > 0) inverse[(step - 1) * dimension + axis] = -1 / spacing[axis];
  });
  return { jacobian, inverse, volume: product(spacing) / perBox, size: Math.min(...spacing) };
}
