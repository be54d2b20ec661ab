// The Galerkin product. The exported functions take offsets that count elements.
import { addScaledBytes, blocksOf, columnsOf, headerOf } from './block-rows';
import { coarseShift, fineShift, UNLIKE } from './repeated-rows';

// A sparse sum of blocks. `slots` gives each column's block, as a pointer, or 0 if it has none yet.
let slots: usize = 0;
let nextColumn: usize = 0;
let nextBlock: usize = 0;
/** Where the columns of R A end, for the row last computed. */
let fineEnd: usize = 0;

function accumulate(bytes: usize, column: usize, factor: f64, block: usize): void {
  let sum = load<usize>(slots + 4 * column);
  if (sum === 0) {
    sum = nextBlock;
    store<usize>(slots + 4 * column, sum);
    store<usize>(nextColumn, column);
    nextColumn += 4;
    nextBlock += bytes;
  }
  inline.always(addScaledBytes(sum, factor, block, bytes));
}

/** Adds `factor` times a row of blocks. */
function addBlockRow(bytes: usize, header: usize, factor: f64): void {
  let column = inline.always(columnsOf(header));
  let block = inline.always(blocksOf(header));
  for (const end = column + 4 * load<usize>(header); column < end; column += 4, block += bytes) {
    inline.always(accumulate(bytes, load<usize>(column), factor, block));
  }
}

/** Adds a row of scalars times `block`. */
function addScalarRow(bytes: usize, header: usize, block: usize): void {
  let column = inline.always(columnsOf(header));
  let weight = inline.always(blocksOf(header));
  for (const end = column + 4 * load<usize>(header); column < end; column += 4, weight += 8) {
    inline.always(accumulate(bytes, load<usize>(column), load<f64>(weight), block));
  }
}

function sortColumns(first: usize, end: usize): void {
  for (let next = first + 4; next < end; next += 4) {
    const column = load<i32>(next);
    let at = next;
    for (; at > first && load<i32>(at - 4) > column; at -= 4) store<i32>(at, load<i32>(at - 4));
    store<i32>(at, column);
  }
}

/**
 * Writes row `node` of R A P to `columns` and `blocks`, and returns its length. `slotTable` has a
 * zero for every node, and `sums` is zero; both are left so.
 */
function galerkinRow(
  size: usize,
  restriction: usize,
  rows: usize,
  prolongation: usize,
  node: i32,
  slotTable: usize,
  fineColumns: usize,
  sums: usize,
  columns: usize,
  blocks: usize,
): usize {
  const bytes: usize = 8 * size * size;
  slots = 4 * slotTable;
  nextColumn = 4 * fineColumns;
  nextBlock = 8 * sums;
  const support = headerOf(restriction, node);
  for (let k: usize = 0; k < load<usize>(support); k++) {
    const header = inline.always(headerOf(rows, load<i32>(columnsOf(support) + 4 * k)));
    const weight = load<f64>(blocksOf(support) + 8 * k);
    if (size === 2) inline.always(addBlockRow(32, header, weight));
    else if (size === 3) inline.always(addBlockRow(72, header, weight));
    else if (size === 4) inline.always(addBlockRow(128, header, weight));
    else inline.always(addBlockRow(bytes, header, weight));
  }

  fineEnd = nextColumn;
  for (let at: usize = 4 * fineColumns; at < fineEnd; at += 4)
    store<i32>(slots + 4 * load<i32>(at), 0);
  nextColumn = 4 * columns;
  for (
    let at: usize = 4 * fineColumns, block: usize = 8 * sums;
    at < fineEnd;
    at += 4, block += bytes
  ) {
    const header = inline.always(headerOf(prolongation, load<i32>(at)));
    if (size === 2) inline.always(addScalarRow(32, header, block));
    else if (size === 3) inline.always(addScalarRow(72, header, block));
    else if (size === 4) inline.always(addScalarRow(128, header, block));
    else inline.always(addScalarRow(bytes, header, block));
  }

  sortColumns(4 * columns, nextColumn);
  for (
    let at: usize = 4 * columns, block: usize = 8 * blocks;
    at < nextColumn;
    at += 4, block += bytes
  ) {
    const slot = slots + 4 * load<usize>(at);
    const sum = load<usize>(slot);
    for (let k: usize = 0; k < bytes; k += 8) store<f64>(block + k, load<f64>(sum + k));
    store<usize>(slot, 0);
  }
  memory.fill(8 * sums, 0, nextBlock - 8 * sums);
  return nextColumn / 4 - columns;
}

/**
 * Writes rows from `node` up to `end`, or until they have `enough` blocks, and returns where it
 * stopped. It continues `starts` and `columns`, and begins `blocks` anew.
 */
export function galerkinRows(
  size: usize,
  restriction: usize,
  rows: usize,
  prolongation: usize,
  node: i32,
  end: i32,
  enough: usize,
  slotTable: usize,
  fineColumns: usize,
  sums: usize,
  starts: usize,
  columns: usize,
  blocks: usize,
): i32 {
  const first = load<usize>(4 * (starts + node));
  const area = size * size;
  let model = -1;
  for (let count: usize = 0, length: usize = 0; node < end && count < enough; node++) {
    const ownColumns = columns + first + count;
    const ownBlocks = blocks + count * area;
    let shift = model < 0 ? UNLIKE : fineShift(restriction, rows, model, node);
    if (shift !== UNLIKE) shift = coarseShift(prolongation, 4 * fineColumns, fineEnd, shift);
    if (shift === UNLIKE) {
      length = galerkinRow(
        size,
        restriction,
        rows,
        prolongation,
        node,
        slotTable,
        fineColumns,
        sums,
        ownColumns,
        ownBlocks,
      );
      model = node;
    } else {
      const modelColumns = columns + load<usize>(4 * (starts + model));
      for (let k: usize = 0; k < length; k++) {
        store<i32>(4 * (ownColumns + k), load<i32>(4 * (modelColumns + k)) + shift);
      }
      memory.copy(8 * ownBlocks, 8 * (ownBlocks - length * area), 8 * length * area);
    }
    count += length;
    store<usize>(4 * (starts + node), first + count, 4);
  }
  return node;
}

/** A bound on the lengths of the first `count` rows of `left` times `right`. */
export function longestProductRow(left: usize, count: i32, right: usize): i32 {
  let longest = 0;
  for (let node = 0; node < count; node++) {
    const header = inline.always(headerOf(left, node));
    let column = inline.always(columnsOf(header));
    let length = 0;
    for (const end = column + 4 * load<usize>(header); column < end; column += 4) {
      length += load<i32>(inline.always(headerOf(right, load<i32>(column))));
    }
    longest = max(longest, length);
  }
  return longest;
}
