import type { ActiveMesh, CellForm, Element, Space } from '@slabwise/core';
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
  const positions = new Float64Array(dofCount * element.dimension);
  placeNodes(positions, new Uint8Array(dofCount), active, element, pieceToDofs);
  return positions;
}

function placeNodes(
  out: Float64Array,
  isPlaced: Uint8Array,
  { mesh, pieceToCell }: ActiveMesh,
  element: Element,
  pieceToDofs: Int32Array,
): void {
  const { dimension, size } = element;
  const origin = new Float64Array(dimension);
  const offsets = new Float64Array(size * dimension);
  let form: CellForm | undefined;
  for (let piece = 0; piece < pieceToCell.length; piece++) {
    const cell = pieceToCell[piece];
    if (form !== mesh.form(cell)) writeOffsets(offsets, (form = mesh.form(cell)), element);
    mesh.origin(cell, origin);
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      if (isPlaced[dof]) continue;
      isPlaced[dof] = 1;
      for (let axis = 0; axis < dimension; axis++)
        out[dof * dimension + axis] = origin[axis] + offsets[node * dimension + axis];
    }
  }
}

function writeOffsets(
  out: Float64Array,
  { jacobian }: CellForm,
  { nodes, dimension }: Element,
): void {
  out.fill(0);
  for (let k = 0; k < out.length; k++) {
    const row = k % dimension;
    for (let axis = 0; axis < dimension; axis++)
      out[k] += jacobian[row * dimension + axis] * nodes[k - row + axis];
  }
}
