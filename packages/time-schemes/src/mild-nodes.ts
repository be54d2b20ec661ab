import type { Unknowns } from '@slabwise/assembly/internal';
import type { ActiveMesh, SparseMatrix } from '@slabwise/core';
import { diagonalSize } from '@slabwise/solvers/internal';

/** Sweeps by nodes still cope with a diagonal that the cut or a penalty has raised by this factor. */
const MILD_GROWTH = 2.5;
/** An ordinary piece stands for those up to so many links away. */
const MOST_LINKS = 12;

/**
 * A node of a whole piece need not move together with the others near the cut, if its diagonal is
 * about that of the same node in an ordinary piece nearby: whatever ties it is then no stronger
 * than the piece's own terms. In 3D, the work on the strip grows with its thickness cubed.
 */
export function unmarkMildNodes(
  unknowns: Unknowns,
  matrix: SparseMatrix,
  isStiff: Uint8Array,
): void {
  if (!isStiff.includes(1)) return;
  const { slabMesh, groups, constraints } = unknowns;
  const dofToNode = new Int32Array(constraints.starts.length - 1).fill(-1);
  for (let node = 0; node < matrix.nodeCount; node++) dofToNode[constraints.freeToDof[node]] = node;
  const pieceToModel = ordinaryPieces(unknowns, dofToNode, isStiff);
  spreadModels(slabMesh, pieceToModel);

  const isInDoubt = isStiff.slice();
  for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
    const model = pieceToModel[piece];
    if (model < 0 || model === piece) continue;
    const shift = groups.starts[model] - groups.starts[piece];
    for (let at = groups.starts[piece]; at < groups.starts[piece + 1]; at++) {
      const node = dofToNode[groups.nodes[at]];
      if (node < 0 || !isInDoubt[node]) continue;
      isInDoubt[node] = 0;
      const usual = diagonalSize(matrix, dofToNode[groups.nodes[at + shift]]);
      if (diagonalSize(matrix, node) <= MILD_GROWTH * usual) isStiff[node] = 0;
    }
  }
}

/** Each whole piece with only free nodes away from the cut stands for itself. The others have -1. */
function ordinaryPieces(
  { slabMesh, groups }: Unknowns,
  dofToNode: Int32Array,
  isNear: Uint8Array,
): Int32Array {
  const pieceToModel = new Int32Array(slabMesh.pieceCount).fill(-1);
  for (let piece = 0; piece < slabMesh.pieceCount; piece++) {
    const end = groups.starts[piece + 1];
    let at = groups.starts[piece];
    while (at < end && dofToNode[groups.nodes[at]] >= 0 && !isNear[dofToNode[groups.nodes[at]]])
      at++;
    if (at === end && slabMesh.pieceToFraction[piece] === 1) pieceToModel[piece] = piece;
  }
  return pieceToModel;
}

/** Gives the other whole pieces the nearest model. */
function spreadModels({ links, pieceToFraction }: ActiveMesh, pieceToModel: Int32Array): void {
  for (let round = 0, spreads = true; spreads && round < MOST_LINKS; round++) {
    const known = pieceToModel.slice();
    spreads = false;
    for (let link = 0; link < links.count; link++) {
      const piece = links.piece[link];
      const neighbour = links.neighbour[link];
      const target = known[piece] < 0 ? piece : neighbour;
      const model = known[piece + neighbour - target];
      if (known[target] >= 0 || model < 0 || pieceToFraction[target] < 1) continue;
      pieceToModel[target] = model;
      spreads = true;
    }
  }
}
