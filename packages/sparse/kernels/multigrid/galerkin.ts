// The Galerkin product. The exported function takes offsets that count elements.
import { addScaledBytes } from '../block-rows';
import { createRecord, Integers, Numbers, Records } from '../lists';
import { sortNodes } from './node-lists';
import { createRepeats } from './repeated-rows';
import { createRowStore, RowStore } from './row-store';
import { longestRow, Row, rowsAt } from './rows';

/** Columns take their memory in pieces for so many of the longest rows. */
const ROWS_IN_PIECE = 64;

/** A row of blocks that is being summed. Between rows, `blocks` and `slots` are all zero. */
@unmanaged
class RowSum {
  /** For each column the address of its block, or 0 if it has none yet. */
  slots: Integers;
  columns: Integers;
  length: i32;
  blocks: Numbers;
}

function createRowSum(nodeCount: i32, longest: i32, size: i32): RowSum {
  const sum = createRecord<RowSum>();
  sum.slots = Integers.filled(nodeCount, 0);
  sum.columns = Integers.create(longest);
  sum.blocks = Numbers.zeros(longest * size * size);
  return sum;
}

function addPair(target: usize, factors: v128, source: usize, at: usize): void {
  v128.store(
    target + at,
    f64x2.add(v128.load(target + at), f64x2.mul(factors, v128.load(source + at))),
  );
}

function addFour(target: usize, factors: v128, source: usize, at: usize): void {
  inline.always(addPair(target, factors, source, at));
  inline.always(addPair(target, factors, source, at + 16));
}

/** Small blocks are written out, and `size` is then a constant. */
function addBlock(size: i32, target: usize, weight: usize, block: usize): void {
  const factors = v128.load64_splat(weight);
  if (size < 2 || size > 4) {
    inline.always(addScaledBytes(target, load<f64>(weight), block, 8 * size * size));
    return;
  }
  inline.always(addFour(target, factors, block, 0));
  if (size > 2) inline.always(addFour(target, factors, block, 32));
  if (size === 3)
    store<f64>(target, load<f64>(target, 64) + load<f64>(weight) * load<f64>(block, 64), 64);
  if (size === 4) inline.always(addFour(target, factors, block, 64));
  if (size === 4) inline.always(addFour(target, factors, block, 96));
}

/**
 * Sums the rows at some columns, each times its own value. Either the rows hold blocks and the values
 * are scalars, or the reverse.
 */
function combineRows(
  size: i32,
  rowsHoldBlocks: bool,
  sum: RowSum,
  rows: Records<Row>,
  columns: Integers,
  length: i32,
  values: usize,
): void {
  const bytes: usize = 8 * size * size;
  const slots = sum.slots;
  let nextColumn = sum.columns;
  let nextBlock = <i32>sum.blocks.address;
  for (let i = 0; i < length; i++, values += rowsHoldBlocks ? 8 : bytes) {
    const row = rows[columns[i]];
    let own = row.values.address;
    for (let at: usize = 4 * row.columnsOffset, end = at + 4 * row.length; at < end; at += 4) {
      const column = load<i32>(at);
      let target = slots[column];
      if (target === 0) {
        slots[column] = target = nextBlock;
        nextColumn[0] = column;
        nextColumn = nextColumn.from(1);
        nextBlock += <i32>bytes;
      }
      inline.always(
        addBlock(size, target, rowsHoldBlocks ? values : own, rowsHoldBlocks ? own : values),
      );
      own += rowsHoldBlocks ? bytes : 8;
    }
  }
  sum.length = <i32>(nextColumn.offset - sum.columns.offset);
}

/** Leaves a row of R A in `fine`, and that of R A P in `coarse`. */
function sumRow(
  size: i32,
  support: Row,
  rows: Records<Row>,
  prolongation: Records<Row>,
  fine: RowSum,
  coarse: RowSum,
): void {
  let columns = support.columns;
  let length = support.length;
  let values = support.values.address;
  inline.always(combineRows(size, true, fine, rows, columns, length, values));
  columns = fine.columns;
  length = fine.length;
  values = fine.blocks.address;
  inline.always(combineRows(size, false, coarse, prolongation, columns, length, values));
}

function sumAnyRow(
  size: i32,
  support: Row,
  rows: Records<Row>,
  prolongation: Records<Row>,
  fine: RowSum,
  coarse: RowSum,
): void {
  if (size === 2) inline.always(sumRow(2, support, rows, prolongation, fine, coarse));
  else if (size === 3) inline.always(sumRow(3, support, rows, prolongation, fine, coarse));
  else if (size === 4) inline.always(sumRow(4, support, rows, prolongation, fine, coarse));
  else inline.always(sumRow(size, support, rows, prolongation, fine, coarse));
}

/** Writes a sum's columns in ascending order, with their blocks. */
function copySorted(sum: RowSum, area: i32, columns: Integers, blocks: Numbers): void {
  for (let k = 0; k < sum.length; k++) columns[k] = sum.columns[k];
  sortNodes(columns, sum.length);
  for (let k = 0; k < sum.length; k++, blocks = blocks.from(area)) {
    const block = changetype<Numbers>(sum.slots[columns[k]]);
    for (let i = 0; i < area; i++) blocks[i] = block[i];
  }
}

/** Its columns stay. */
function clear(sum: RowSum, area: i32): void {
  for (let k = 0; k < sum.length; k++) sum.slots[sum.columns[k]] = 0;
  memory.fill(sum.blocks.address, 0, 8 * area * sum.length);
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
  const area = size * size;
  const bound =
    <f64>longestRow(rowsAt(restriction), coarseCount) * <f64>longestRow(rowsAt(rows), nodeCount);
  const fineLength = <i32>min<f64>(nodeCount, bound);
  const longest = min(coarseCount, fineLength * longestRow(rowsAt(prolongation), nodeCount));
  const fine = createRowSum(nodeCount, fineLength, size);
  const coarse = createRowSum(coarseCount, longest, size);
  const blocks = Numbers.create(longest * area);
  const product = createRowStore(coarseCount, size);
  const repeats = createRepeats(rowsAt(restriction), rowsAt(rows), rowsAt(prolongation), nodeCount);
  let columns = Integers.at(0);
  for (let node = 0, offset = 0, room = 0; node < coarseCount; node++) {
    if (room < longest) columns = Integers.create((room = ROWS_IN_PIECE * longest));
    const row = product.rows[node];
    const shift = node > 0 ? repeats.shiftTo(node, fine.columns, fine.length, offset) : 0;
    if (shift === 0) {
      sumAnyRow(size, rowsAt(restriction)[node], rowsAt(rows), rowsAt(prolongation), fine, coarse);
      copySorted(coarse, area, columns, blocks);
      product.add(node, columns, coarse.length, blocks);
      clear(fine, area);
      clear(coarse, area);
      offset = 0;
    } else {
      const alike = product.rows[node - 1];
      offset += shift;
      for (let k = 0; k < alike.length; k++) columns[k] = alike.columns[k] + 1;
      row.length = alike.length;
      row.columnsOffset = columns.offset;
      row.valuesOffset = alike.valuesOffset;
    }
    columns = columns.from(row.length);
    room -= row.length;
  }
  return product;
}
