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
import { isSingle, leastPivot, lineBytes } from './precision';
import { stripAt, stripBytes, subtractTiles } from './strips';

/** A pivot is at least this fraction of the largest entry in its row. */
const PIVOT_THRESHOLD = 0.01;
/** From this fraction on the diagonal is the pivot, with no search for a better one. */
const DIAGONAL_THRESHOLD = 0.1;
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

function factorEntry<T>(factor: usize, position: i32, pivot: i32): usize {
  return (
    stripAt<T>(factor, position & ~3, first, summedEnd) +
    lineBytes<T>() * pivot +
    sizeof<T>() * (position & 3)
  );
}

function frontEntry<T>(row: i32, column: i32): usize {
  return front + stride * row + sizeof<T>() * column;
}

/** Subtracts from a line of tiles the pending part of one strip times a factor's strips. */
function updateLine<T>(
  c: usize,
  rowStep: usize,
  tileStep: usize,
  a: usize,
  factor: usize,
  from: i32,
  to: i32,
): void {
  const bytes: usize = lineBytes<T>() * (next - applied);
  if (bytes === 0) return;
  let b = factorEntry<T>(factor, from, applied);
  while (from < to) {
    const bStep = inline.always(stripBytes<T>(from, first, summedEnd));
    if (!isSingle<T>()) inline.always(subtractTiles<T>(c, 16, rowStep, a, b, 16, bytes));
    else if (from + 4 === to) subtractTiles<T>(c, 0, rowStep, a, b, 0, bytes);
    else {
      inline.always(subtractTiles<T>(c, tileStep, rowStep, a, b, bStep, bytes));
      from += 4;
      c += tileStep;
      b += inline.always(stripBytes<T>(from, first, summedEnd));
    }
    from += 4;
    c += tileStep;
    b += bStep;
  }
}

/** The Schur update. */
function updateTrailing<T>(upperOnly: bool): void {
  if (next === applied) return;
  const width = (BLOCK_ENTRIES / (next - applied)) & ~3;
  for (let from = next & ~3; from < padded; from += width) {
    const to = min(from + width, padded);
    const rowsEnd = upperOnly ? to : padded;
    for (let row = next & ~3; row < rowsEnd; row += 4) {
      const start = upperOnly ? max(from, row) : from;
      const strip = factorEntry<T>(lower, row, applied);
      updateLine<T>(frontEntry<T>(row, start), stride, lineBytes<T>(), strip, upper, start, to);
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

function swapRows<T>(i: i32, j: i32): void {
  swap<T>(frontEntry<T>(i, next), frontEntry<T>(j, next), sizeof<T>(), padded - next);
  swap<T>(
    factorEntry<T>(lower, i, first),
    factorEntry<T>(lower, j, first),
    lineBytes<T>(),
    next - first,
  );
  swap<i32>(rows + 4 * i, rows + 4 * j, 0, 1);
}

function panelColumn<T>(column: i32): usize {
  return panel + lineBytes<T>() * ((column & ~3) - (next & ~3)) + sizeof<T>() * (column & 3);
}

function swapColumns<T>(i: i32, j: i32): void {
  swap<T>(frontEntry<T>(next, i), frontEntry<T>(next, j), stride, padded - next);
  swap<T>(
    factorEntry<T>(upper, i, first),
    factorEntry<T>(upper, j, first),
    lineBytes<T>(),
    next - first,
  );
  swap<T>(panelColumn<T>(i), panelColumn<T>(j), lineBytes<T>(), 4);
  swap<i32>(columns + 4 * i, columns + 4 * j, 0, 1);
}

/** The column to pivot on in a reduced row. */
function choosePivot<T>(row: i32): i32 {
  const diagonal = abs(<f64>load<T>(factorEntry<T>(upper, row, row)));
  if (isSingle<T>() && diagonal <= leastPivot<T>()) return VANISHED;
  if (diagonal > leastPivot<T>() && diagonal >= DIAGONAL_THRESHOLD * largestInLine<T>(row & 3))
    return row;
  let largest = 0.0;
  let best = 0.0;
  let bestColumn = row;
  for (let column = row; column < padded; column++) {
    const magnitude = abs(<f64>load<T>(factorEntry<T>(upper, column, row)));
    largest = max(largest, magnitude);
    if (column < summedEnd && magnitude > best) {
      best = magnitude;
      bestColumn = column;
    }
  }
  if (!(largest > leastPivot<T>() && largest < Infinity)) return VANISHED;
  return best >= PIVOT_THRESHOLD * largest ? bestColumn : DELAY;
}

function loadRows<T>(corner: i32): void {
  gatherRows<T>(panel, frontEntry<T>(corner, corner), stride, (padded - corner) >> 2);
  updateLine<T>(
    panel,
    lineBytes<T>(),
    4 * lineBytes<T>(),
    factorEntry<T>(lower, corner, applied),
    upper,
    corner,
    padded,
  );
}

function reduceRows<T>(corner: i32): void {
  prepareRows<T>(panel, next - corner);
  substitute<T>(panel, upper, corner, first, summedEnd, padded);
}

/** Finds the rows of U from `next` up to `end`. Returns `end`, or a row that has no pivot. */
function takeRows<T>(end: i32): i32 {
  const corner = next & ~3;
  loadRows<T>(corner);
  reduceRows<T>(corner);
  for (let row = next; row < end; row++) {
    const column = choosePivot<T>(row);
    if (column < 0) return row;
    if (column === row) continue;
    swapColumns<T>(row, column);
    reduceRows<T>(corner);
  }
  return end;
}

function takeColumns<T>(): void {
  const corner = next & ~3;
  gatherColumns<T>(panel, frontEntry<T>(corner, corner), stride, (padded - corner) >> 2);
  updateLine<T>(
    panel,
    lineBytes<T>(),
    4 * lineBytes<T>(),
    factorEntry<T>(upper, corner, applied),
    lower,
    corner,
    padded,
  );
  prepareColumns<T>();
  substitute<T>(panel, lower, corner, first, summedEnd, padded);
}

function takeInHand<T>(shape: Front, matrix: usize, scratch: Numbers): void {
  front = matrix;
  lower = shape.lower;
  upper = shape.upper;
  rows = changetype<usize>(shape.rows);
  columns = changetype<usize>(shape.columns);
  panel = scratch.address;
  first = next = applied = shape.first;
  summedEnd = shape.summedEnd;
  padded = shape.stride;
  stride = sizeof<T>() * padded;
}

/**
 * Takes every good pivot, and leaves the Schur complement in `matrix`. The pivots' magnitudes go to
 * `pivots`, by unknown. Returns -1, or the position of a row that vanishes. `scratch` holds four rows.
 */
export function eliminate<T>(shape: Front, matrix: usize, scratch: Numbers, pivots: Numbers): i32 {
  takeInHand<T>(shape, matrix, scratch);
  let candidatesEnd = summedEnd;
  while (next < candidatesEnd) {
    const end = min((next & ~3) + 4, candidatesEnd);
    const failed = takeRows<T>(end);
    if (failed < end) {
      if (choosePivot<T>(failed) === VANISHED) return failed;
      swapRows<T>(failed, --candidatesEnd);
      continue;
    }
    takeColumns<T>();
    for (; next < end; next++) {
      pivots[shape.rows[next]] = abs(<f64>load<T>(factorEntry<T>(upper, next, next)));
    }
    if (next - applied >= BLOCK_DEPTH) updateTrailing<T>(false);
  }
  updateTrailing<T>(false);
  shape.pivotEnd = next;
  return -1;
}

/** The same by Cholesky's method, on the upper triangle. It fails if a pivot is not clearly positive. */
export function eliminateSymmetric<T>(shape: Front, matrix: usize, scratch: Numbers): i32 {
  takeInHand<T>(shape, matrix, scratch);
  while (next < summedEnd) {
    const corner = next & ~3;
    loadRows<T>(corner);
    if (!prepareCholesky<T>(panel, next - corner)) return next;
    substitute<T>(panel, upper, corner, first, summedEnd, padded);
    next = corner + 4;
    if (next - applied >= BLOCK_DEPTH) updateTrailing<T>(true);
  }
  updateTrailing<T>(true);
  shape.pivotEnd = next;
  return -1;
}
