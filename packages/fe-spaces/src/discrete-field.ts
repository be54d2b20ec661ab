import type { Element } from '@slabwise/core';
import { toPhysical } from '@slabwise/mesh';
import { basisAt } from './basis.js';
import type { Instant } from './instant.js';
import type { PieceIndex } from './piece-index.js';

/** A scalar function of a space. */
export interface DiscreteField {
  readonly active: PieceIndex;
  readonly element: Element;
  readonly pieceToDofs: Int32Array;
  /** One value per DOF. */
  readonly values: Float64Array;
}

/** A part of the domain at an instant. */
export interface Place {
  readonly instant: Instant;
  readonly cell: number;
  readonly part: number;
}

/**
 * Adds weight times the field's values at the nodes of a place's cell. The boundary can graze an
 * inactive cell between a slab's instants; there the nearest piece's polynomial is continued.
 */
export function addNodalValues(
  field: DiscreteField,
  place: Place,
  weight: number,
  out: Float64Array,
  offset: number,
  stride: number,
): void {
  const { active, element, pieceToDofs, values } = field;
  const { size, nodes } = element;
  const piece = active.pieceOf(place.instant, place.cell, place.part);
  if (piece >= 0) {
    for (let i = 0; i < size; i++)
      out[offset + i * stride] += weight * values[pieceToDofs[piece * size + i]];
    return;
  }
  const nearest = active.nearestPiece(place.cell);
  const points = new Float64Array(nodes.length);
  toPhysical(active.mesh, place.cell, nodes, points);
  const basis = basisAt(field, nearest, points);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      out[offset + i * stride] +=
        weight * basis[i * size + j] * values[pieceToDofs[nearest * size + j]];
    }
  }
}
