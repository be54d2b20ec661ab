import {
  inputError,
  type ActiveMesh,
  type Element,
  type Mesh,
  type Space,
  type SpaceFamily,
} from '@slabwise/core';
import { cubeElement } from './cube-element.js';
import { DisjointSets } from './disjoint-sets.js';

export const HIGHEST_ORDER = 6;

export interface SpaceOptions {
  /** The polynomial degree p. The default is 1. */
  readonly order?: number;
}

/** Lagrange elements that are continuous across every face that the domain wets, and no other. */
export function continuousSpace({ order = 1 }: SpaceOptions = {}): SpaceFamily {
  if (!Number.isInteger(order) || order < 1 || order > HIGHEST_ORDER) {
    throw inputError(`the order must be a whole number from 1 to ${HIGHEST_ORDER}.`, {
      path: ['order'],
    });
  }
  return { order, continuous: true, element: lagrangeElement, build: joinNodes };
}

function lagrangeElement(mesh: Mesh, order: number): Element {
  if (mesh.cellShape !== 'cube') throw inputError('continuous spaces need a mesh of cubes.');
  return cubeElement(mesh.dimension, order);
}

/** A node gets one DOF for each group of pieces around it that links join. */
function joinNodes(active: ActiveMesh, element: Element): Space {
  const { mesh, links, pieceToCell } = active;
  const { size, faceNodes } = element;
  const sets = new DisjointSets(active.pieceCount * size);
  for (let link = 0; link < links.count; link++) {
    const piece = links.piece[link];
    const near = faceNodes[links.face[link]];
    const far = faceNodes[mesh.neighbourFace(pieceToCell[piece], links.face[link])];
    for (let k = 0; k < near.length; k++) {
      sets.join(piece * size + near[k], links.neighbour[link] * size + far[k]);
    }
  }
  const { itemToSet, count } = sets.number();
  return { active, element, dofCount: count, pieceToDofs: itemToSet };
}
