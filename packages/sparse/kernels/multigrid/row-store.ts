// Stores the rows of a block matrix. Rows with the same values share them, so that with constant
// coefficients on a uniform grid a sweep runs from the cache.
import { createRecord, createRecords, Integers, Numbers, Records } from '../lists';
import { invertDense } from './dense-lu';
import { createRows, offsetOfRows, Row } from './rows';

const TABLE_BITS = 10;
/** Spreads the bits of a fingerprint over the table. */
const SPREAD: u32 = 0x9e3779b1;
/** Memory is taken in pieces of at least so many numbers. */
const PIECE = 16384;

/** The last row with a fingerprint. */
@unmanaged
class Known {
  values: Numbers;
  length: i32;
  diagonal: i32;
}

function areEqual(a: usize, b: usize, bytes: usize): bool {
  let differences = i64x2.splat(0);
  for (; bytes >= 32; bytes -= 32, a += 32, b += 32) {
    const head = v128.xor(v128.load(a), v128.load(b));
    differences = v128.or(differences, v128.or(head, v128.xor(v128.load(a, 16), v128.load(b, 16))));
  }
  for (; bytes > 0; bytes -= 8, a += 8, b += 8) if (load<u64>(a) !== load<u64>(b)) return false;
  return !v128.any_true(differences);
}

/** Each row's blocks are followed by the inverse of its diagonal one, by columns, and by a zero. */
@unmanaged
export class RowStore {
  size: i32;
  rows: Records<Row>;
  /** Whether a diagonal block has no inverse. */
  singular: i32;
  table: Records<Known>;
  exchanges: Integers;
  top: Numbers;
  room: i32;

  /** Overwrites `source`. */
  add(node: i32, columns: Integers, length: i32, source: Numbers): void {
    const area = this.size * this.size;
    let diagonal = 0;
    while (diagonal + 1 < length && columns[diagonal] < node) diagonal++;
    const own = source.from(diagonal * area);
    const bits = reinterpret<u64>(source[0] + 3 * own[0]);
    const hash = ((<u32>bits) ^ (<u32>(bits >> 32)) ^ (<u32>((diagonal << 8) ^ length))) * SPREAD;
    const known = this.table[hash >> (32 - TABLE_BITS)];
    const count = length * area;
    const repeats =
      known.length === length &&
      known.diagonal === diagonal &&
      areEqual(source.address, known.values.address, 8 * count);
    if (!repeats) {
      const values = this.take(count + area + 1);
      values[count + area] = 0;
      memory.copy(values.address, source.address, 8 * count);
      if (!invertDense(own.offset, this.exchanges.offset, this.size, values.offset + count))
        this.singular = 1;
      known.values = values;
      known.length = length;
      known.diagonal = diagonal;
    }
    const row = this.rows[node];
    row.length = length;
    row.columnsOffset = columns.offset;
    row.valuesOffset = known.values.offset;
  }

  take(count: i32): Numbers {
    if (count > this.room) {
      this.room = max(PIECE, 16 * count);
      this.top = Numbers.create(this.room);
    }
    const taken = this.top;
    this.top = taken.from(count);
    this.room -= count;
    return taken;
  }
}

export function createRowStore(nodeCount: i32, size: i32): RowStore {
  const store = createRecord<RowStore>();
  store.size = size;
  store.rows = createRows(nodeCount);
  store.table = createRecords<Known>(1 << TABLE_BITS);
  store.exchanges = Integers.create(size);
  return store;
}

/**
 * Adds the rows from `node` on that lie wholly in `batch`, which holds `blockCount` blocks from the
 * start of that row. A row with an entry in `models`, if those are given, shares that row's values and has
 * none in the batch. Returns the first row that is left.
 */
export function storeRows(
  store: RowStore,
  startsOffset: usize,
  columns: usize,
  models: usize,
  node: i32,
  nodeCount: i32,
  batch: usize,
  blockCount: i32,
): i32 {
  const starts = Integers.at(startsOffset);
  for (let used = 0; node < nodeCount; node++) {
    const length = starts[node + 1] - starts[node];
    const model = models ? Integers.at(models)[node] : -1;
    if (model >= 0) {
      const row = store.rows[node];
      row.length = length;
      row.columnsOffset = columns + starts[node];
      row.valuesOffset = store.rows[model].valuesOffset;
      continue;
    }
    if (used + length > blockCount) break;
    store.add(
      node,
      Integers.at(columns + starts[node]),
      length,
      Numbers.at(batch + used * store.size * store.size),
    );
    used += length;
  }
  return node;
}

export function storedRows(store: RowStore): usize {
  return offsetOfRows(store.rows);
}

export function isRelaxable(store: RowStore): bool {
  return !store.singular;
}
