// Partial LU of a dense front, in Crout's order: four rows of U, then four columns of L, each
// brought up to date only when its turn comes. See front.ts for the layout.
import { Numbers } from '../lists';
import { Front } from './front';
import {
  gatherColumns,
  gatherRows,
  largestInLine,
  prepareCholesky,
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
function updateTrailing(upperOnly: bool): void {
  if (next === applied) return;
  const width = (BLOCK_ENTRIES / (next - applied)) & ~3;
  for (let from = next & ~3; from < padded; from += width) {
    const to = min(from + width, padded);
    const rowsEnd = upperOnly ? to : padded;
    for (let row = next & ~3; row < rowsEnd; row += 4) {
      const start = upperOnly ? max(from, row) : from;
      const strip = factorEntry(lower, row, applied);
      updateLine(frontEntry(row, start), stride, 32, strip, upper, start, to);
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

function loadRows(corner: i32): void {
  gatherRows(panel, frontEntry(corner, corner), stride, (padded - corner) >> 2);
  updateLine(panel, 32, 128, factorEntry(lower, corner, applied), upper, corner, padded);
}

function reduceRows(corner: i32): void {
  prepareRows(panel, next - corner);
  substitute(panel, upper, corner, first, summedEnd, padded);
}

/** Finds the rows of U from `next` up to `end`. Returns `end`, or a row that has no pivot. */
function takeRows(end: i32): i32 {
  const corner = next & ~3;
  loadRows(corner);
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

function takeInHand(shape: Front, matrix: Numbers, scratch: Numbers): void {
  front = matrix.address;
  lower = shape.lower;
  upper = shape.upper;
  rows = changetype<usize>(shape.rows);
  columns = changetype<usize>(shape.columns);
  panel = scratch.address;
  first = next = applied = shape.first;
  summedEnd = shape.summedEnd;
  padded = shape.stride;
  stride = 8 * padded;
}

/**
 * Takes every good pivot, and leaves the Schur complement in `matrix`. The pivots' magnitudes go to
 * `pivots`, by unknown. Returns -1, or the position of a row that vanishes. `scratch` holds four rows.
 */
export function eliminate(shape: Front, matrix: Numbers, scratch: Numbers, pivots: Numbers): i32 {
  takeInHand(shape, matrix, scratch);
  let candidatesEnd = summedEnd;
  while (next < candidatesEnd) {
    const end = min((next & ~3) + 4, candidatesEnd);
    const failed = takeRows(end);
    if (failed < end) {
      if (choosePivot(failed) === VANISHED) return failed;
      swapRows(failed, --candidatesEnd);
      continue;
    }
    takeColumns();
    for (; next < end; next++) {
      pivots[shape.rows[next]] = abs(load<f64>(factorEntry(upper, next, next)));
    }
    if (next - applied >= BLOCK_DEPTH) updateTrailing(false);
  }
  updateTrailing(false);
  shape.pivotEnd = next;
  return -1;
}

/** The same by Cholesky's method, on the upper triangle. It fails if a pivot is not positive. */
export function eliminateSymmetric(shape: Front, matrix: Numbers, scratch: Numbers): i32 {
  takeInHand(shape, matrix, scratch);
  while (next < summedEnd) {
    const corner = next & ~3;
    loadRows(corner);
    if (!prepareCholesky(panel, next - corner)) return next;
    substitute(panel, upper, corner, first, summedEnd, padded);
    next = corner + 4;
    if (next - applied >= BLOCK_DEPTH) updateTrailing(true);
  }
  updateTrailing(true);
  shape.pivotEnd = next;
  return -1;
}
