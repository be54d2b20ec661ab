// The links between pieces that follow from the statuses of their cells alone.
import { blank, Bytes, giveBytes, giveCount, giveIntegers, Integers, within } from './list';
import { INTERIOR } from './pieces';

const ALWAYS_WHOLE = 1 << INTERIOR;

function isSplit(pieceToCell: Integers, firstPiece: i32): bool {
  const next = firstPiece + 1;
  return next < pieceToCell.length && pieceToCell[next] === pieceToCell[firstPiece];
}

/** Whether two active cells have one piece each, and are whole at one instant. */
function areSurelyLinked(
  statuses: Bytes,
  pieceToCell: Integers,
  cellToFirst: Integers,
  cell: i32,
  across: i32,
): bool {
  for (let first = 0; first < statuses.length; first += cellToFirst.length) {
    if (statuses[first + cell] & statuses[first + across] & INTERIOR)
      return !isSplit(pieceToCell, cellToFirst[cell]) && !isSplit(pieceToCell, cellToFirst[across]);
  }
  return false;
}

/**
 * Looks at each face from a piece to a later active cell. It is a link if both cells have one piece,
 * and are whole at one instant. Otherwise it is doubtful, and listed as piece * faceCount + face.
 *
 * Gives the count of links; their pieces, faces and neighbours, with room for one more link for each
 * doubtful face; and the doubtful faces. A grid has `counts`. Any other mesh has `neighbours`, with
 * the cell across each face of each piece.
 */
export function findLinks(
  statuses: Bytes,
  history: Bytes,
  pieceToCell: Integers,
  cellToFirst: Integers,
  faceCount: i32,
  counts: Integers,
  neighbours: Integers,
): void {
  const cellCount = cellToFirst.length;
  const onGrid = counts.length > 0;
  // On a grid, later cells lie across the odd faces.
  const step = onGrid ? 2 : 1;
  const capacity = pieceToCell.length * (faceCount / step);
  const pieces = blank<i32>(capacity);
  const faces = blank<u8>(capacity);
  const others = blank<i32>(capacity);
  const doubtful = blank<i32>(capacity);
  const columns = onGrid ? counts[0] : 0;
  const layer = onGrid ? columns * counts[1] : 0;
  history.need(cellCount);
  pieces.need(pieceToCell.length, faceCount / step);
  let count = 0;
  let doubts = 0;
  for (let piece = 0, rowEnd = 0, layerEnd = 0; piece < pieceToCell.length; piece++) {
    const cell = within(unchecked(pieceToCell[piece]), cellCount);
    if (onGrid && cell >= rowEnd) {
      rowEnd = (cell / columns + 1) * columns;
      layerEnd = (cell / layer + 1) * layer;
    }
    const ownHistory: i32 = unchecked(history[cell]);
    for (let face = step - 1; face < faceCount; face += step) {
      let across: i32;
      if (onGrid) {
        across = cell + (face === 1 ? 1 : face === 3 ? columns : layer);
        if (across >= (face === 1 ? rowEnd : face === 3 ? layerEnd : cellCount)) continue;
      } else if ((across = neighbours[piece * faceCount + face]) < cell) continue;
      const other = unchecked(cellToFirst[within(across, cellCount)]);
      if (other < 0) continue;
      if (
        (ownHistory | unchecked(history[across])) === ALWAYS_WHOLE ||
        areSurelyLinked(statuses, pieceToCell, cellToFirst, cell, across)
      ) {
        unchecked((pieces[count] = piece));
        unchecked((faces[count] = <u8>face));
        unchecked((others[count++] = other));
      } else doubtful[doubts++] = piece * faceCount + face;
    }
  }
  pieces.length = faces.length = others.length = count + doubts;
  doubtful.length = doubts;
  giveCount(count);
  giveIntegers(pieces);
  giveBytes(faces);
  giveIntegers(others);
  giveIntegers(doubtful);
}
