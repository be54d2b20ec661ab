// The Galerkin product. The exported functions take offsets that count elements.
import { addScaledBytes, blocksOf, columnsOf, headerOf } from '../block-rows';
import { Integers, Numbers } from '../lists';
import { coarseShift, fineShift, UNLIKE } from '../repeated-rows';
import { sortNodes } from './node-lists';
import { createRowStore, RowStore } from './row-store';
import { longestRow, rowsAt } from './rows';

/** Columns take their memory in pieces for so many of the longest rows. */
const ROWS_IN_PIECE = 64;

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

  sortNodes(Integers.at(columns), <i32>(nextColumn / 4 - columns));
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

/** R A P, where R is the transpose of P and has no empty row. */
export function galerkinProduct(
  size: i32,
  restriction: usize,
  rows: usize,
  prolongation: usize,
  nodeCount: i32,
  coarseCount: i32,
): RowStore {
  const fineLength = min(nodeCount, longestProductRow(restriction, coarseCount, rows));
  const longest = min(coarseCount, fineLength * longestRow(rowsAt(prolongation), nodeCount));
  const slotTable = Integers.filled(max(nodeCount, coarseCount), 0).offset;
  const fineColumns = Integers.create(fineLength).offset;
  const sums = Numbers.zeros((fineLength + longest) * size * size).offset;
  const blocks = Numbers.create(longest * size * size);
  const product = createRowStore(coarseCount, size);
  let columns = Integers.at(0);
  for (let node = 0, model = -1, room = 0; node < coarseCount; node++) {
    if (room < longest) columns = Integers.create((room = ROWS_IN_PIECE * longest));
    const row = product.rows[node];
    let shift = model < 0 ? UNLIKE : fineShift(restriction, rows, model, node);
    if (shift !== UNLIKE) shift = coarseShift(prolongation, 4 * fineColumns, fineEnd, shift);
    if (shift === UNLIKE) {
      const length = galerkinRow(
        size,
        restriction,
        rows,
        prolongation,
        node,
        slotTable,
        fineColumns,
        sums,
        columns.offset,
        blocks.offset,
      );
      product.add(node, columns, <i32>length, blocks);
      model = node;
    } else {
      const alike = product.rows[model];
      for (let k = 0; k < alike.length; k++) columns[k] = alike.columns[k] + shift;
      row.length = alike.length;
      row.columnsOffset = columns.offset;
      row.valuesOffset = alike.valuesOffset;
    }
    columns = columns.from(row.length);
    room -= row.length;
  }
  return product;
}

/** A bound on the lengths of the first `count` rows of `left` times `right`. */
function longestProductRow(left: usize, count: i32, right: usize): i32 {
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
