import type { ActiveMesh, Space } from '@slabwise/core';
import { toReference } from '@slabwise/mesh';
import { placeNodes, progression } from '@slabwise/sparse/internal';
import { chainRule } from './derivatives.js';

/** The DOFs of a piece, as a view. */
export function dofsOf({ element, pieceToDofs }: Space, piece: number): Int32Array {
  return pieceToDofs.subarray(piece * element.size, (piece + 1) * element.size);
}

/**
 * A piece's basis functions at physical points, which may lie outside its cell, as
 * [point][function]. They are differentiated once along each of the given directions.
 */
export function basisAt(
  space: Pick<Space, 'element'> & { readonly active: Pick<ActiveMesh, 'mesh' | 'pieceToCell'> },
  piece: number,
  points: Float64Array,
  directions: readonly ArrayLike<number>[] = [],
): Float64Array {
  const { element, active } = space;
  const cell = active.pieceToCell[piece];
  const reference = new Float64Array(points.length);
  toReference(active.mesh, cell, points, reference);
  const terms = chainRule(active.mesh.form(cell), element.dimension, directions);
  const length = (points.length / element.dimension) * element.size;
  const table = new Float64Array(terms.length * length);
  element.tabulate(
    reference,
    terms.map((term) => term.derivative),
    table,
  );
  if (directions.length === 0) return table;
  const values = new Float64Array(length);
  terms.forEach(({ factor }, term) => {
    for (let k = 0; k < length; k++) values[k] += factor * table[term * length + k];
  });
  return values;
}

/** Where each DOF's node lies (x0, y0, x1, ...). */
export function dofPositions(space: Space): Float64Array {
  return placeNodes(space, progression(space.dofCount));
}
