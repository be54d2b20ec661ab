import type { Space } from '@slabwise/core';
import { toPhysical } from '@slabwise/mesh';
import { basisAt } from './basis.js';
import type { Instant } from './instant.js';
import type { SlabMesh } from './slab-mesh.js';

/** A scalar function of a space. */
export interface DiscreteField {
  readonly slabMesh: SlabMesh;
  readonly space: Space;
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
  const { slabMesh, space, values } = field;
  const { size, nodes } = space.element;
  const piece = slabMesh.pieceOf(place.instant, place.cell, place.part);
  if (piece >= 0) {
    for (let i = 0; i < size; i++)
      out[offset + i * stride] += weight * values[space.pieceToDofs[piece * size + i]];
    return;
  }
  const nearest = slabMesh.nearestPiece(place.cell);
  const points = new Float64Array(nodes.length);
  toPhysical(slabMesh.mesh, place.cell, nodes, points);
  const basis = basisAt(space, nearest, points);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      out[offset + i * stride] +=
        weight * basis[i * size + j] * values[space.pieceToDofs[nearest * size + j]];
    }
  }
}
