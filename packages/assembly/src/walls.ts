import type { Part } from '@slabwise/core';
import type { SlabTerms } from './slab-terms.js';

/**
 * For a whole cell whose only boundary is the mesh's walls, a key that its translates along the same
 * walls share. They have the same matrix, unless the coefficients depend on the position.
 */
export function wallKey(
  { unknowns: { slabMesh }, stages }: SlabTerms,
  piece: number,
): string | undefined {
  if (slabMesh.pieceToFraction[piece] < 1) return undefined;
  const { mesh } = slabMesh;
  const cell = slabMesh.pieceToCell[piece];
  const isPlain = (part: Part, stage: number): boolean =>
    !part.rule &&
    part.boundaries.every(
      ({ names }) =>
        names.includes('walls') &&
        names.every((name) => name === 'all' || mesh.names.includes(name)) &&
        !stages[stage].integrands.boundary(names)?.dependsOnPosition,
    );
  for (let stage = 0; stage < stages.length; stage++) {
    if (!isPlain(stages[stage].instant.cut.parts(cell)[0], stage)) return undefined;
  }
  let key = '';
  for (let face = 0; face < mesh.faceCount; face++)
    key += mesh.neighbour(cell, face) < 0 ? `${mesh.wallNames(cell, face)};` : ';';
  return key;
}
