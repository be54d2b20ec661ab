// From the statuses of cells to a slab's pieces.
import { blank, Bytes, filled, giveBytes, giveIntegers, Integers, invert, within } from './list';

/** As core's CellStatus. */
export const EXTERIOR = 0;
export const INTERIOR = 1;
const STATUS_COUNT = 3;

/**
 * Gives each cell's history, which has the bit 1 << status for each status that it takes.
 * `statuses` is laid out as [instant][cell].
 */
export function findHistory(statuses: Bytes, cellCount: i32): void {
  const history = filled<u8>(cellCount, 0);
  const bitOfStatus = i8x16(1, 2, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let first = 0; first < statuses.length; first += cellCount) {
    within(0, cellCount);
    let cell = 0;
    for (; cell + 16 <= cellCount; cell += 16) {
      const bits = i8x16.swizzle(bitOfStatus, v128.load(statuses.span(first + cell, 16)));
      if (!i8x16.all_true(bits)) unreachable();
      const at = history.span(cell, 16);
      v128.store(at, v128.or(v128.load(at), bits));
    }
    for (; cell < cellCount; cell++)
      history[cell] |= (<u8>1) << (<u8>within(statuses[first + cell], STATUS_COUNT));
  }
  giveBytes(history);
}

/** Gives the cells for which `mask` has the bit 1 << code. */
export function cellsWith(codes: Bytes, mask: i32): void {
  const cells = blank<i32>(codes.length);
  let count = 0;
  for (let cell = 0, end = codes.length; cell < end; cell++) {
    unchecked((cells[count] = cell));
    count += (mask >> (<i32>unchecked(codes[cell]))) & 1;
  }
  cells.length = count;
  giveIntegers(cells);
}

/**
 * Gives the cell of each piece. A cell that is ever active has one, and one more each time that it
 * is in `repeats`, which ascends.
 */
export function listPieces(history: Bytes, repeats: Integers): void {
  const pieceToCell = blank<i32>(history.length + repeats.length);
  let count = 0;
  let cell = 0;
  for (let next = 0; next <= repeats.length; next++) {
    const end = next < repeats.length ? within(repeats[next], history.length) : history.length;
    for (; cell < end; cell++) {
      unchecked((pieceToCell[count] = cell));
      count += i32(<i32>unchecked(history[cell]) !== 1 << EXTERIOR);
    }
    if (next < repeats.length) pieceToCell[count++] = end;
  }
  pieceToCell.length = count;
  giveIntegers(pieceToCell);
}

/** Gives each cell's first piece, or -1. */
export function firstPieces(pieceToCell: Integers, cellCount: i32): void {
  giveIntegers(invert(pieceToCell, cellCount));
}
