import type { ActiveMesh, Space } from '@slabwise/core';
import { toReference } from '@slabwise/mesh';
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
export function dofPositions({ active, element, dofCount, pieceToDofs }: Space): Float64Array {
  const { dimension, size } = element;
  const positions = new Float64Array(dofCount * dimension);
  const placed = new Uint8Array(dofCount);
  const { mesh, pieceToCell } = active;
  const { nodes } = element;
  const origin = new Float64Array(dimension);
  for (let piece = active.pieceCount - 1; piece >= 0; piece--) {
    const { jacobian } = mesh.form(pieceToCell[piece]);
    mesh.origin(pieceToCell[piece], origin);
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      if (placed[dof]) continue;
      placed[dof] = 1;
      for (let row = 0; row < dimension; row++) {
        let shift = 0;
        for (let axis = 0; axis < dimension; axis++)
          shift += jacobian[row * dimension + axis] * nodes[node * dimension + axis];
        positions[dof * dimension + row] = shift + origin[row];
      }
    }
  }
  return positions;
}
