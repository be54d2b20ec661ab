// The DOFs of a continuous space, and where they lie. Node i of a piece is item piece * size + i.
import { dimension, enterPiece, toPhysical } from './frames';
import {
  blank,
  Bytes,
  filled,
  giveCount,
  giveIntegers,
  giveNumbers,
  Integers,
  invert,
  Numbers,
  within,
} from './list';

/** The smallest item of the set. */
function find(parents: Integers, item: i32): i32 {
  let parent = unchecked(parents[item]);
  while (parent !== item) {
    const above = unchecked(parents[parent]);
    unchecked((parents[item] = above));
    item = parent;
    parent = above;
  }
  return item;
}

/**
 * Nodes that face each other across a link share a DOF. Gives the DOFs of each piece, numbered in
 * the order in which they first appear, and their count.
 *
 * `faceNodes` has `perFace` nodes for each face. `farFaces` has each link's face as the
 * neighbour numbers it, or is empty on a grid.
 */
export function joinNodes(
  pieceCount: i32,
  size: i32,
  perFace: i32,
  faceNodes: Integers,
  linkCount: i32,
  pieces: Integers,
  faces: Bytes,
  neighbours: Integers,
  farFaces: Integers,
): void {
  const onGrid = farFaces.length === 0;
  const faceCount = faceNodes.length / perFace;
  for (let k = 0; k < faceNodes.length; k++) within(faceNodes[k], size);
  const parents = blank<i32>(pieceCount * size);
  const itemCount = parents.length;
  parents.need(pieceCount, size);
  pieces.need(linkCount);
  faces.need(linkCount);
  neighbours.need(linkCount);
  for (let item = 0; item < itemCount; item++) unchecked((parents[item] = item));
  for (let link = 0; link < linkCount; link++) {
    const near = within(unchecked(pieces[link]), pieceCount) * size;
    const far = within(unchecked(neighbours[link]), pieceCount) * size;
    const face = within(unchecked(faces[link]), faceCount);
    const farFace = within(onGrid ? face ^ 1 : farFaces[link], faceCount);
    for (let k = 0; k < perFace; k++) {
      const nearItem = near + unchecked(faceNodes[face * perFace + k]);
      const farItem = far + unchecked(faceNodes[farFace * perFace + k]);
      const first = inline.always(find(parents, nearItem));
      const second = inline.always(find(parents, farItem));
      unchecked((parents[max(first, second)] = min(first, second)));
    }
  }
  let count = 0;
  // A parent is never later than its child, so its entry holds the DOF already.
  for (let item = 0; item < itemCount; item++) {
    const parent = unchecked(parents[item]);
    unchecked((parents[item] = parent === item ? count++ : parents[parent]));
  }
  giveIntegers(parents);
  giveCount(count);
}

function copyToRepeats(positions: Numbers, dofs: Integers, dofToFirst: Integers): void {
  for (let at = 0; at < positions.length; at++)
    positions[at] = positions[dofToFirst[dofs[at / dimension]] * dimension + (at % dimension)];
}

/**
 * Gives the point of each of `dofs`, as the first piece that lists it places it. `nodes` are those of
 * the reference cell. It needs the frames.
 */
export function placeNodes(
  pieceCount: i32,
  pieceToDofs: Integers,
  dofCount: i32,
  nodes: Numbers,
  dofs: Integers,
): void {
  const size = nodes.length / dimension;
  const positions = filled<f64>(dofs.length * dimension, 0);
  // Where a DOF's point goes, or -1 if it is placed or not wanted.
  const dofToPlace = invert(dofs, dofCount);
  pieceToDofs.need(pieceCount, size);
  let placed = 0;
  for (let piece = 0, at = 0; piece < pieceCount; piece++) {
    inline.always(enterPiece(piece));
    for (let node = 0; node < size; node++) {
      const dof = within(unchecked(pieceToDofs[at++]), dofCount);
      const place = unchecked(dofToPlace[dof]);
      if (place < 0) continue;
      unchecked((dofToPlace[dof] = -1));
      inline.always(toPhysical(nodes, node, positions, place));
      placed++;
    }
  }
  if (placed < dofs.length) copyToRepeats(positions, dofs, invert(dofs, dofCount));
  giveNumbers(positions);
}
