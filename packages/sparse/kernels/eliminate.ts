// Partial LU of a dense front, in Crout's order: four rows of U, then four columns of L, each
// brought up to date only when its turn comes. See src/frontal-arena.ts for the layout.
import {
  gatherColumns,
  gatherRows,
  largestInLine,
  prepareColumns,
  prepareRows,
  substitute,
} from './panel';
import { stripAt, stripBytes, subtractTile } from './strips';

/** A pivot is at least this fraction of the largest entry in its row. */
const PIVOT_THRESHOLD = 0.01;
/** From this fraction on the diagonal is the pivot, with no search for a better one. */
const DIAGONAL_THRESHOLD = 0.1;
/** Below this a pivot's inverse could overflow. */
const UNDERFLOW = 1e-290;
/** The trailing matrix is updated after this many pivots, so that a strip stays in the L1 cache. */
const BLOCK_DEPTH = 128;
/** The entries of U that an update sweeps at a time, so that they stay in the L2 cache. */
const BLOCK_ENTRIES = 24576;

const DELAY = -1;
const VANISHED = -2;

// The front in hand. Pointers and the stride are in bytes.
let front: usize = 0;
let stride: usize = 0;
let lower: usize = 0;
let upper: usize = 0;
let rows: usize = 0;
let columns: usize = 0;
let panel: usize = 0;
let first = 0;
let summedEnd = 0;
let padded = 0;
/** The pivots before `next` are taken. Those before `applied` have updated the front itself. */
let next = 0;
let applied = 0;

function factorEntry(factor: usize, position: i32, pivot: i32): usize {
  return stripAt(factor, position & ~3, first, summedEnd) + 32 * pivot + 8 * (position & 3);
}

function frontEntry(row: i32, column: i32): usize {
  return front + stride * row + 8 * column;
}

/** Subtracts from a line of tiles the pending part of one strip times a factor's strips. */
function updateLine(
  c: usize,
  rowStep: usize,
  tileStep: usize,
  a: usize,
  factor: usize,
  from: i32,
  to: i32,
): void {
  const bytes: usize = 32 * (next - applied);
  if (bytes === 0) return;
  let b = factorEntry(factor, from, applied);
  for (; from < to; from += 4, c += tileStep) {
    inline.always(subtractTile(c, rowStep, a, b, bytes));
    b += inline.always(stripBytes(from, first, summedEnd));
  }
}

/** The Schur update. */
function updateTrailing(): void {
  if (next === applied) return;
  const width = (BLOCK_ENTRIES / (next - applied)) & ~3;
  for (let from = next & ~3; from < padded; from += width) {
    const to = min(from + width, padded);
    for (let row = next & ~3; row < padded; row += 4) {
      const strip = factorEntry(lower, row, applied);
      updateLine(frontEntry(row, from), stride, 32, strip, upper, from, to);
    }
  }
  applied = next;
}

function swap<T>(a: usize, b: usize, step: usize, count: i32): void {
  for (; count > 0; count--, a += step, b += step) {
    const kept = load<T>(a);
    store<T>(a, load<T>(b));
    store<T>(b, kept);
  }
}

function swapRows(i: i32, j: i32): void {
  swap<f64>(frontEntry(i, next), frontEntry(j, next), 8, padded - next);
  swap<f64>(factorEntry(lower, i, first), factorEntry(lower, j, first), 32, next - first);
  swap<i32>(rows + 4 * i, rows + 4 * j, 0, 1);
}

function panelColumn(column: i32): usize {
  return panel + 32 * ((column & ~3) - (next & ~3)) + 8 * (column & 3);
}

function swapColumns(i: i32, j: i32): void {
  swap<f64>(frontEntry(next, i), frontEntry(next, j), stride, padded - next);
  swap<f64>(factorEntry(upper, i, first), factorEntry(upper, j, first), 32, next - first);
  swap<f64>(panelColumn(i), panelColumn(j), 32, 4);
  swap<i32>(columns + 4 * i, columns + 4 * j, 0, 1);
}

/** The column to pivot on in a reduced row. */
function choosePivot(row: i32): i32 {
  const diagonal = abs(load<f64>(factorEntry(upper, row, row)));
  if (diagonal > UNDERFLOW && diagonal >= DIAGONAL_THRESHOLD * largestInLine(row & 3)) return row;
  let largest = 0.0;
  let best = 0.0;
  let bestColumn = row;
  for (let column = row; column < padded; column++) {
    const magnitude = abs(load<f64>(factorEntry(upper, column, row)));
    largest = max(largest, magnitude);
    if (column < summedEnd && magnitude > best) {
      best = magnitude;
      bestColumn = column;
    }
  }
  if (!(largest > UNDERFLOW && largest < Infinity)) return VANISHED;
  return best >= PIVOT_THRESHOLD * largest ? bestColumn : DELAY;
}

function reduceRows(corner: i32): void {
  prepareRows(panel, next - corner);
  substitute(panel, upper, corner, first, summedEnd, padded);
}

/** Finds the rows of U from `next` up to `end`. Returns `end`, or a row that has no pivot. */
function takeRows(end: i32): i32 {
  const corner = next & ~3;
  gatherRows(panel, frontEntry(corner, corner), stride, (padded - corner) >> 2);
  updateLine(panel, 32, 128, factorEntry(lower, corner, applied), upper, corner, padded);
  reduceRows(corner);
  for (let row = next; row < end; row++) {
    const column = choosePivot(row);
    if (column < 0) return row;
    if (column === row) continue;
    swapColumns(row, column);
    reduceRows(corner);
  }
  return end;
}

function takeColumns(): void {
  const corner = next & ~3;
  gatherColumns(panel, frontEntry(corner, corner), stride, (padded - corner) >> 2);
  updateLine(panel, 32, 128, factorEntry(upper, corner, applied), lower, corner, padded);
  prepareColumns();
  substitute(panel, lower, corner, first, summedEnd, padded);
}

/**
 * Returns the end of the pivots, or -1 - row if a row vanishes. Their magnitudes go to `pivots`,
 * by row index. The offsets count elements; `scratch` holds four rows.
 */
export function eliminate(
  frontOffset: usize,
  lowerOffset: usize,
  upperOffset: usize,
  rowsOffset: usize,
  columnsOffset: usize,
  scratch: usize,
  pivots: usize,
  firstPosition: i32,
  summedEndPosition: i32,
  paddedSize: i32,
): i32 {
  front = frontOffset * 8;
  lower = lowerOffset * 8;
  upper = upperOffset * 8;
  rows = rowsOffset * 4;
  columns = columnsOffset * 4;
  panel = scratch * 8;
  first = next = applied = firstPosition;
  summedEnd = summedEndPosition;
  padded = paddedSize;
  stride = 8 * padded;
  let candidatesEnd = summedEnd;
  while (next < candidatesEnd) {
    const end = min((next & ~3) + 4, candidatesEnd);
    const failed = takeRows(end);
    if (failed < end) {
      if (choosePivot(failed) === VANISHED) return -1 - failed;
      swapRows(failed, --candidatesEnd);
      continue;
    }
    takeColumns();
    for (; next < end; next++) {
      const pivot = abs(load<f64>(factorEntry(upper, next, next)));
      store<f64>(8 * (pivots + load<i32>(rows + 4 * next)), pivot);
    }
    if (next - applied >= BLOCK_DEPTH) updateTrailing();
  }
  updateTrailing();
  return next;
}
