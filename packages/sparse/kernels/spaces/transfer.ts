// Matches the DOFs of a slab with those of an earlier one.
import { blank, filled, giveIntegers, Integers, invert, within } from './list';

/**
 * Gives the earlier DOF for each of `dofs`, or -1 if none of its cells has an earlier piece. Then
 * gives the pieces that hold such a DOF, and for each of their nodes its place in `dofs`, or -1 if
 * it is not such a DOF. The cells in `skipped` count as having no earlier piece.
 */
export function matchDofs(
  pieceToCell: Integers,
  pieceToDofs: Integers,
  size: i32,
  dofCount: i32,
  dofs: Integers,
  cellToOld: Integers,
  oldDofs: Integers,
  skipped: Integers,
): void {
  const pieceCount = pieceToCell.length;
  const oldCount = oldDofs.length / size;
  pieceToDofs.need(pieceCount, size);
  for (let k = 0; k < skipped.length; k++) cellToOld[skipped[k]] = -1;
  const dofToOld = filled<i32>(dofCount, -1);
  const strangers = blank<i32>(pieceCount);
  let count = 0;
  for (let piece = 0; piece < pieceCount; piece++) {
    const old = cellToOld[unchecked(pieceToCell[piece])];
    if (old < 0) strangers[count++] = piece;
    else {
      for (let k = piece * size, end = k + size, from = within(old, oldCount) * size; k < end; k++)
        unchecked((dofToOld[within(pieceToDofs[k], dofCount)] = oldDofs[from++]));
    }
  }
  const dofToPlace = invert(dofs, dofCount);
  for (let k = 0, end = dofs.length; k < end; k++) unchecked((dofs[k] = dofToOld[dofs[k]]));

  const places = blank<i32>(count * size);
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const piece = strangers[k];
    let isNeeded = false;
    for (let node = 0; node < size; node++) {
      const dof = pieceToDofs[piece * size + node];
      const place = dofToOld[dof] < 0 ? dofToPlace[dof] : -1;
      places[kept * size + node] = place;
      if (place >= 0) isNeeded = true;
    }
    if (isNeeded) strangers[kept++] = piece;
  }
  strangers.length = kept;
  places.length = kept * size;
  giveIntegers(dofs);
  giveIntegers(strangers);
  giveIntegers(places);
}
