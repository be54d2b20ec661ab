// Stores the rows of a block matrix, equal ones once. The exported functions count elements.
import { factorDense, solveDense } from './dense-lu';

/** An entry of the table is the last row with a fingerprint: its offset, length and diagonal's place. */
const ENTRY_BYTES: usize = 12;
/** Spreads the bits of a fingerprint over the table. */
const SPREAD: u32 = 0x9e3779b1;

function areEqual(a: usize, b: usize, bytes: usize): bool {
  let differences = i64x2.splat(0);
  for (; bytes >= 16; bytes -= 16, a += 16, b += 16) {
    differences = v128.or(differences, f64x2.ne(v128.load(a), v128.load(b)));
  }
  return !v128.any_true(differences) && (bytes === 0 || load<f64>(a) === load<f64>(b));
}

/** Writes the inverse by columns, and overwrites the matrix. False if it is singular. */
export function invertDense(matrix: usize, exchanges: usize, size: usize, inverse: usize): bool {
  if (!factorDense(matrix, exchanges, size)) return false;
  for (let column: usize = 0; column < size; column++, inverse += size) {
    for (let row: usize = 0; row < size; row++) {
      store<f64>(8 * (inverse + row), row === column ? 1 : 0);
    }
    solveDense(matrix, exchanges, size, inverse);
  }
  return true;
}

/**
 * Takes the rows from `node` up to `end`, which lie together at `source` and are overwritten. Each
 * new one goes to `top`, with the inverse of its diagonal block after it. Returns the new top, and
 * sets the integer at `singular` if an inverse does not exist. `tableSize` is a power of two.
 */
export function storeRows(
  size: usize,
  starts: usize,
  columns: usize,
  node: usize,
  end: usize,
  source: usize,
  table: usize,
  tableSize: u32,
  exchanges: usize,
  singular: usize,
  nodeToBlocks: usize,
  top: usize,
): usize {
  const area = size * size;
  for (; node < end; node++) {
    const start = load<usize>(4 * (starts + node));
    const blocks = load<usize>(4 * (starts + node), 4) - start;
    let diagonal: usize = 0;
    while (diagonal + 1 < blocks && load<usize>(4 * (columns + start + diagonal)) < node)
      diagonal++;
    const own = source + diagonal * area;
    const bits = reinterpret<u64>(load<f64>(8 * source) + 3 * load<f64>(8 * own));
    const hash = ((<u32>bits) ^ (<u32>(bits >> 32)) ^ (<u32>((diagonal << 8) ^ blocks))) * SPREAD;
    const entry: usize = 4 * table + ENTRY_BYTES * <usize>((hash >> 16) & (tableSize - 1));
    const length = blocks * area;
    const repeats =
      load<usize>(entry, 4) === blocks &&
      load<usize>(entry, 8) === diagonal &&
      inline.always(areEqual(8 * source, 8 * load<usize>(entry), 8 * length));
    if (!repeats) {
      memory.copy(8 * top, 8 * source, 8 * length);
      if (!invertDense(own, exchanges, size, top + length)) store<i32>(4 * singular, 1);
      store<usize>(entry, top);
      store<usize>(entry, blocks, 4);
      store<usize>(entry, diagonal, 8);
      top += length + area;
    }
    store<usize>(4 * (nodeToBlocks + node), load<usize>(entry));
    source += length;
  }
  return top;
}

export function writeHeaders(
  starts: usize,
  columns: usize,
  nodeToBlocks: usize,
  count: usize,
  rows: usize,
): void {
  for (let node: usize = 0, header: usize = 4 * rows; node < count; node++, header += 12) {
    const start = load<usize>(4 * (starts + node));
    store<usize>(header, load<usize>(4 * (starts + node), 4) - start);
    store<usize>(header, columns + start, 4);
    store<usize>(header, load<usize>(4 * (nodeToBlocks + node)), 8);
  }
}
