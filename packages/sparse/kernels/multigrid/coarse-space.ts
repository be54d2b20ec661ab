import { Integers, Numbers, Records } from '../lists';
import { interpolate } from './interpolation';
import { createRows, entryCount, offsetOfRows, Row, rowsAt } from './rows';

/**
 * The functions of `interpolate`, but one whose support falls apart in the matrix's graph becomes
 * one for each part, so that nothing reaches across a gap or a thin wall. Returns the offset of four
 * integers: their number, and the offsets of the prolongation, the restriction and their positions.
 */
export function coarseSpace(
  matrix: usize,
  nodeCount: i32,
  positions: usize,
  dimension: i32,
  grid: usize,
  merging: bool,
): usize {
  const fine = Numbers.at(positions);
  const interpolation = interpolate(fine, nodeCount, dimension, Numbers.at(grid), merging);
  const prolongation = interpolation.rows;
  const vertexCount = interpolation.vertexCount;
  const entries = entryCount(prolongation, nodeCount);
  let restriction = transposed(prolongation, nodeCount, vertexCount, entries);

  const copyToVertex = Integers.create(entries - vertexCount);
  const unreached = Integers.filled(nodeCount, 0);
  const queue = Integers.create(nodeCount);
  let count = vertexCount;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const support = restriction[vertex];
    const nodes = support.columns;
    for (let k = 0; k < support.length; k++) unreached[nodes[k]] = 1;
    // The row of the most central node mostly reaches all the others at once.
    let left = support.length;
    left -= search(rowsAt(matrix), nodes[heaviest(support)], left, unreached, queue);
    for (let k = 0; left > 0; k++) {
      if (!unreached[nodes[k]]) continue;
      const size = search(rowsAt(matrix), nodes[k], left, unreached, queue);
      for (let i = 0; i < size; i++) replaceColumn(prolongation[queue[i]], vertex, count);
      copyToVertex[count - vertexCount] = vertex;
      count++;
      left -= size;
    }
  }
  if (count > vertexCount) restriction = transposed(prolongation, nodeCount, count, entries);

  const coarse = Numbers.create(count * dimension);
  for (let node = 0; node < count; node++) {
    const position = coarse.from(node * dimension);
    if (merging) {
      const source = fine.from(restriction[node].columns[0] * dimension);
      for (let axis = 0; axis < dimension; axis++) position[axis] = source[axis];
    } else {
      interpolation.place(node < vertexCount ? node : copyToVertex[node - vertexCount], position);
    }
  }
  const result = Integers.create(4);
  result[0] = count;
  result[1] = <i32>offsetOfRows(prolongation);
  result[2] = <i32>offsetOfRows(restriction);
  result[3] = <i32>coarse.offset;
  return result.offset;
}

function heaviest(row: Row): i32 {
  const weights = row.values;
  let best = 0;
  for (let k = 1; k < row.length; k++) if (weights[k] > weights[best]) best = k;
  return best;
}

/** Queues the unreached nodes that connect to `source`, `most` at most. Returns their number. */
function search(
  matrix: Records<Row>,
  source: i32,
  most: i32,
  unreached: Integers,
  queue: Integers,
): i32 {
  unreached[source] = 0;
  queue[0] = source;
  let count = 1;
  for (let head = 0; head < count && count < most; head++) {
    const row = matrix[queue[head]];
    const columns = row.columns;
    for (let k = 0, length = row.length; k < length; k++) {
      const node = columns[k];
      if (!unreached[node]) continue;
      unreached[node] = 0;
      queue[count++] = node;
    }
  }
  return count;
}

function replaceColumn(row: Row, old: i32, column: i32): void {
  for (let k = 0; k < row.length; k++) if (row.columns[k] === old) row.columns[k] = column;
}

/** Of a scalar matrix whose rows follow one another in memory. */
function transposed(rows: Records<Row>, count: i32, columnCount: i32, entries: i32): Records<Row> {
  const columns = rows[0].columns;
  const weights = rows[0].values;
  const next = Integers.filled(columnCount, 0);
  for (let k = 0; k < entries; k++) next[columns[k]] += 1;
  const result = createRows(columnCount);
  const newColumns = Integers.create(entries);
  const newWeights = Numbers.create(entries);
  for (let column = 0, start = 0; column < columnCount; column++) {
    const row = result[column];
    row.length = next[column];
    row.columnsOffset = newColumns.offset + start;
    row.valuesOffset = newWeights.offset + start;
    next[column] = start;
    start += row.length;
  }
  for (let node = 0, k = 0; node < count; node++) {
    for (const end = k + rows[node].length; k < end; k++) {
      const at = next[columns[k]];
      next[columns[k]] = at + 1;
      newColumns[at] = node;
      newWeights[at] = weights[k];
    }
  }
  return result;
}
