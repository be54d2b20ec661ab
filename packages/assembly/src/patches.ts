import type { BoundaryRule, Contact, Rule } from '@slabwise/core';
import { faceNormal, type Instant, type SlabMesh } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { BySite } from './by-site.js';

/** Gets a rule, what is to be integrated on it, and a place for each side. No rule means the whole cell. */
export type RuleVisitor<Value> = (
  value: Value,
  places: readonly Place[],
  rule: Rule | undefined,
) => void;

/** Visits the inside and the boundary of each part of a cell that has something to integrate. With a `slabMesh`, only the parts of one piece. */
export function visitCell<Value>(
  instant: Instant,
  cell: number,
  values: BySite<Value>,
  visit: RuleVisitor<Value>,
  slabMesh?: SlabMesh,
  piece?: number,
): void {
  const parts = instant.cut.parts(cell);
  for (let part = 0; part < parts.length; part++) {
    if (slabMesh && slabMesh.pieceOf(instant, cell, part) !== piece) continue;
    const { rule, boundaries } = parts[part];
    const places = [{ instant, cell, part }];
    if (values.cells) visit(values.cells, places, rule);
    for (let k = 0; k < boundaries.length; k++) {
      const value = values.boundary(boundaries[k].names);
      if (value) visit(value, places, boundaries[k]);
    }
  }
}

export function visitContact<Value>(
  instant: Instant,
  cell: number,
  face: number,
  contact: Contact,
  value: Value,
  visit: RuleVisitor<Value>,
): void {
  const { mesh } = instant.cut;
  const { points, weights } = contact.rule();
  const normal = faceNormal(mesh, cell, face);
  const normals = points.map((_, k) => normal[k % mesh.dimension]);
  const rule: BoundaryRule = {
    points,
    weights,
    normals,
    speeds: new Float64Array(weights.length),
    names: [],
  };
  const far = { instant, cell: mesh.neighbour(cell, face), part: contact.neighbourPart };
  visit(value, [{ instant, cell, part: contact.part }, far], rule);
}

export function visitLink<Value>(
  slabMesh: SlabMesh,
  link: number,
  instant: Instant,
  values: BySite<Value>,
  visit: RuleVisitor<Value>,
): void {
  if (!values.faces) return;
  const { piece, face, neighbour } = slabMesh.links;
  const [cell, across] = [slabMesh.pieceToCell[piece[link]], slabMesh.pieceToCell[neighbour[link]]];
  for (const contact of instant.cut.contacts(cell, face[link])) {
    const joinsLink =
      slabMesh.pieceOf(instant, cell, contact.part) === piece[link] &&
      slabMesh.pieceOf(instant, across, contact.neighbourPart) === neighbour[link];
    if (joinsLink) visitContact(instant, cell, face[link], contact, values.faces, visit);
  }
}
