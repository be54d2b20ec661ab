import { inputError } from '@slabwise/core';
import { fill } from '../sweep/columns.js';
import { columnsOf } from '../sweep/sweep.js';
import type { Work } from '../sweep/work.js';
import { findZone, pointOf, type Room } from './rooms.js';

/** The fragments of a part again, with a lattice in place of the Gauss points. */
export function patchesOf(
  rooms: readonly Room[],
  part: number,
  divisions: number,
  work: Work,
): Float64Array[] {
  if (!Number.isInteger(divisions) || divisions < 1) {
    throw inputError(`a patch needs a whole number of divisions, at least 1, not ${divisions}.`);
  }
  const points = Float64Array.from({ length: divisions + 1 }, (_, index) => index / divisions);
  const accuracy = { nodes: { points, weights: points.map(() => 1) }, lattice: true };
  const patches: Float64Array[] = [];
  for (const room of rooms) {
    if (!room.zones.some((zone) => zone.part === part)) continue;
    for (const column of columnsOf(room.piece, room.fields, accuracy, work)) {
      column.signs.forEach((signs, segment) => {
        const fragment = fill(column, segment);
        if (findZone(room, signs, pointOf(fragment))?.part !== part) return;
        patches.push(oriented(fragment.points, column.dimension, divisions + 1));
      });
    }
  }
  return patches;
}

/** Reverses the first index if that is what gives the lattice a positive Jacobian. */
function oriented(points: readonly number[], dimension: number, side: number): Float64Array {
  const edges = [0, 1, 2].map((row) =>
    [0, 1, 2].map((axis) => +(row >= dimension && row === axis)),
  );
  for (let index = 0; index < side ** dimension; index++) {
    for (let row = 0, stride = 1; row < dimension; row++, stride *= side) {
      if (Math.floor(index / stride) % side === 0) continue;
      for (let axis = 0; axis < dimension; axis++) {
        edges[row][axis] +=
          points[index * dimension + axis] - points[(index - stride) * dimension + axis];
      }
    }
  }
  const [a, b, c] = edges;
  const determinant = a.reduce(
    (total, entry, k) =>
      total + entry * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
    0,
  );
  if (determinant >= 0) return new Float64Array(points);
  return Float64Array.from(points, (_, at) => {
    const first = Math.floor(at / dimension) % side;
    return points[at + (side - 1 - 2 * first) * dimension];
  });
}
