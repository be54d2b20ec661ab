// The row headers of block-rows.ts, as records.
import { Integers, Numbers, Records } from '../lists';

@unmanaged
export class Row {
  length: i32;
  columnsOffset: usize;
  valuesOffset: usize;

  @inline get columns(): Integers {
    return Integers.at(this.columnsOffset);
  }

  @inline get values(): Numbers {
    return Numbers.at(this.valuesOffset);
  }
}

export function rowsAt(offset: usize): Records<Row> {
  return changetype<Records<Row>>(Integers.at(offset));
}

export function offsetOfRows(rows: Records<Row>): usize {
  return changetype<Integers>(rows).offset;
}

/** They are not cleared. */
export function createRows(count: i32): Records<Row> {
  return changetype<Records<Row>>(Integers.create(3 * count));
}

export function longestRow(rows: Records<Row>, count: i32): i32 {
  let longest = 0;
  for (let node = 0; node < count; node++) longest = max(longest, rows[node].length);
  return longest;
}

export function entryCount(rows: Records<Row>, count: i32): i32 {
  let sum = 0;
  for (let node = 0; node < count; node++) sum += rows[node].length;
  return sum;
}

/** The index in a row of a column that it holds. */
export function findColumn(row: Row, column: i32): i32 {
  let low = 0;
  for (let high = row.length - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (row.columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A block's action on functions that are constant in time. */
function blockSum(row: Row, index: i32, area: i32): f64 {
  let sum = 0.0;
  for (let k = index * area; k < (index + 1) * area; k++) sum += row.values[k];
  return sum;
}

/** The size of a row's skew part over its diagonal. */
export function skewness(size: i32, offset: usize, node: i32): f64 {
  const area = size * size;
  const row = rowsAt(offset)[node];
  let skew = 0.0;
  for (let k = 0; k < row.length; k++) {
    const other = rowsAt(offset)[row.columns[k]];
    skew += abs(blockSum(row, k, area) - blockSum(other, findColumn(other, node), area)) / 2;
  }
  return skew / abs(blockSum(row, findColumn(row, node), area));
}
