import type { ActiveMesh, Element, Space } from '@slabwise/core';
import { DisjointSets } from './disjoint-sets.js';

/**
 * A node gets one DOF for each group of pieces around it that links join. DOFs are numbered in the
 * order in which the pieces list them.
 */
export function joinNodes(active: ActiveMesh, element: Element): Space {
  const labels = new Int32Array(active.pieceCount * element.size);
  const clashes: number[] = [];
  const labelCount = spreadLabels(active, element, labels, clashes);
  const sets = new DisjointSets(labelCount + 1);
  joinPairs(sets, clashes);
  const dofCount = labelsToDofs(labels, sets.number().itemToSet, new Int32Array(labelCount + 1));
  return { active, element, dofCount, pieceToDofs: labels };
}

/**
 * Gives the nodes that face each other the same label, from 1 on, and returns the last. Few of them have
 * two labels already: those pairs go to `clashes`.
 */
function spreadLabels(
  { mesh, pieceToCell, links }: ActiveMesh,
  { size, faceNodes }: Element,
  labels: Int32Array,
  clashes: number[],
): number {
  const { count, piece, face, neighbour } = links;
  let last = 0;
  for (let link = 0; link < count; link++) {
    const nearStart = piece[link] * size;
    const farStart = neighbour[link] * size;
    const near = faceNodes[face[link]];
    const far = faceNodes[mesh.neighbourFace(pieceToCell[piece[link]], face[link])];
    for (let k = 0; k < near.length; k++) {
      const nearAt = nearStart + near[k];
      const farAt = farStart + far[k];
      const own = labels[nearAt];
      const other = labels[farAt];
      if (own === 0) labels[nearAt] = labels[farAt] = other || ++last;
      else if (other === 0) labels[farAt] = own;
      else if (other !== own) clashes.push(own, other);
    }
  }
  return last;
}

function joinPairs(sets: DisjointSets, pairs: readonly number[]): void {
  for (let at = 0; at < pairs.length; at += 2) sets.join(pairs[at], pairs[at + 1]);
}

/** Works in place, and gives the count. `setToDof` starts as zeros, and holds one more than the DOF. */
function labelsToDofs(labels: Int32Array, labelToSet: Int32Array, setToDof: Int32Array): number {
  let count = 0;
  for (let at = 0; at < labels.length; at++) {
    labels[at] = labels[at] === 0 ? count++ : (setToDof[labelToSet[labels[at]]] ||= ++count) - 1;
  }
  return count;
}
