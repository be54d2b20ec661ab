// Rows in single precision, for sweeps on blocks of two to four coefficients. A row is divided by
// minus its diagonal block, whose place the inverse takes. A node's coefficients fill one vector,
// as does a block's column. With two coefficients a vector holds each twice, and a block fills one.
import { createRecord, Integers, Numbers, Records } from '../lists';
import { findColumn, Row, rowsAt } from './rows';

/** Memory is taken in pieces of at least so many bytes. */
const PIECE = 65536;

@unmanaged
export class RoughRow {
  node: i32;
  /** Addresses: of the first column, the diagonal's, the end of the columns, and the first block. */
  first: usize;
  diagonal: usize;
  end: usize;
  blocks: usize;
}

@unmanaged
export class RoughRows {
  /** The unknowns are held times this, which brings them within the range of single precision. */
  scale: f64;
  size: i32;
  nodeCount: i32;
  rows: Records<RoughRow>;
  count: i32;
  /** Addresses: of a vector for each node, and of one for each row. */
  unknowns: usize;
  partialSums: usize;
}

export function blockBytes(size: i32): usize {
  return size === 2 ? 16 : 16 * size;
}

/** The listed rows of a stored matrix, which is relaxable. Equal rows share their copy. */
export function createRoughRows(
  size: i32,
  rows: usize,
  nodeCount: i32,
  list: usize,
  count: i32,
  scale: f64,
): RoughRows {
  const result = createRecord<RoughRows>();
  result.scale = scale;
  result.size = size;
  result.nodeCount = nodeCount;
  result.count = count;
  result.rows = changetype<Records<RoughRow>>(Integers.create(5 * count));
  result.unknowns = Numbers.create(2 * nodeCount).address;
  result.partialSums = Numbers.create(2 * count).address;
  let top: usize = 0;
  let room: usize = 0;
  for (let k = 0; k < count; k++) {
    const node = Integers.at(list)[k];
    const row = rowsAt(rows)[node];
    // The store leaves two integers after the inverse: for the copy, and the diagonal's index.
    const notes = Integers.at(2 * (row.valuesOffset + (row.length + 1) * size * size));
    if (notes[0] === 0) {
      const bytes: usize = blockBytes(size) * row.length;
      if (bytes > room) {
        room = max<usize>(PIECE, 16 * bytes);
        top = Numbers.create(<i32>(room / 8)).address;
      }
      notes[0] = <i32>top;
      notes[1] = findColumn(row, node);
      convertRow(size, row, notes[1], scale, top);
      top += bytes;
      room -= bytes;
    }
    const rough = result.rows[k];
    rough.node = node;
    rough.first = 4 * row.columnsOffset;
    rough.diagonal = rough.first + 4 * notes[1];
    rough.end = rough.first + 4 * row.length;
    rough.blocks = notes[0];
  }
  return result;
}

/** Up to four numbers times a factor, in single precision. Further lanes are zero. */
export function narrowed(size: i32, at: usize, factors: v128): v128 {
  const head = f32x4.demote_f64x2_zero(f64x2.mul(factors, v128.load(at)));
  if (size === 2) return head;
  const rest = size === 3 ? v128.load64_zero(at, 16) : v128.load(at, 16);
  return f64x2.shuffle(head, f32x4.demote_f64x2_zero(f64x2.mul(factors, rest)), 0, 2);
}

function convertRow(size: i32, row: Row, diagonal: i32, scale: f64, target: usize): void {
  const line: usize = 8 * size;
  const inverse = row.values.from(row.length * size * size).address;
  const step: usize = size === 2 ? 8 : 16;
  let block = row.values.address;
  for (let k = 0; k < row.length; k++, block += line * size) {
    for (let j = 0; j < size; j++, target += step) {
      // With three coefficients the two halves overlap.
      let head = f64x2.splat(0);
      let tail = head;
      for (let i = 0, column = inverse; i < size; i++, column += line) {
        const entry = k !== diagonal ? -load<f64>(block + line * i + 8 * j) : i === j ? scale : 0;
        head = f64x2.add(head, f64x2.mul(f64x2.splat(entry), v128.load(column)));
        tail = f64x2.add(tail, f64x2.mul(f64x2.splat(entry), v128.load(column + line - 16)));
      }
      if (size === 3) tail = f64x2.shuffle(tail, tail, 1, 1);
      v128.store64_lane(target, f32x4.demote_f64x2_zero(head), 0);
      if (size > 2) v128.store64_lane(target + 8, f32x4.demote_f64x2_zero(tail), 0);
    }
  }
}
