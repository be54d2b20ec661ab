import type { BoundaryRule, Mesh, Part } from '@slabwise/core';
import type { Integrands, PhaseTerms } from './slab-terms.js';

/**
 * For a still piece that is a whole cell whose only boundary is the mesh's walls, a key that its translates along the same
 * walls share. They have the same matrix, unless the coefficients depend on the position.
 */
export function wallKey({ slabMesh, stages }: PhaseTerms, piece: number): string | undefined {
  if (slabMesh.pieceToFraction[piece] < 1) return undefined;
  const { mesh } = slabMesh;
  const cell = slabMesh.pieceToCell[piece];
  const part = stages[0].instant.cut.parts(cell)[0];
  let integrands: Integrands | undefined;
  for (const stage of stages) {
    if (stage.integrands === integrands) continue;
    integrands = stage.integrands;
    for (const { names } of part.boundaries)
      if (integrands.boundary(names)?.dependsOnPosition) return undefined;
  }
  if (!partToKey.has(part)) partToKey.set(part, keyOf(mesh, cell, part));
  return partToKey.get(part);
}

/** Only a cache: a whole cell at a wall has the same part at all instants. */
const partToKey = /* @__PURE__ */ new WeakMap<Part, string | undefined>();

function keyOf(mesh: Mesh, cell: number, { rule, boundaries }: Part): string | undefined {
  const isWall = ({ names }: BoundaryRule): boolean =>
    names.length > 1 && names.every((name) => name === 'all' || mesh.names.includes(name));
  if (rule || boundaries.length === 0 || !boundaries.every(isWall)) return undefined;
  return Array.from({ length: mesh.faceCount }, (_, face) =>
    mesh.neighbour(cell, face) < 0 ? mesh.wallNames(cell, face) : '',
  ).join(';');
}
