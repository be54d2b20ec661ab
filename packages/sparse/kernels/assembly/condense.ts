// Adds local matrices A into the sparse one, as P^T A P.
import { Integers } from '../lists';
import { addBlock, addRun } from './blocks';
import { groupNodes, nodeStarts } from './groups';
import {
  area,
  columns,
  combinedRow,
  entryList,
  local,
  nodeToModel,
  positions,
  rowFirsts,
  rowStarts,
  values,
} from './pattern';
import { columnsOfP, groupDofs, groupStarts, rowsOfP, weightsOfP } from './slab';

/** An entry of P takes 16 bytes: its local row, its column, and its weight. */
const ENTRY: usize = 16;

/** Lists the entries of P in a group's rows, and gives the end of the list. */
function listEntries(entries: usize, dofs: Integers, size: i32): usize {
  for (let i = 0; i < size; i++) {
    for (let k = rowsOfP[dofs[i]], end = rowsOfP[dofs[i] + 1]; k < end; k++, entries += ENTRY) {
      store<i32>(entries, i);
      store<i32>(entries, columnsOfP[k], 4);
      store<f64>(entries, weightsOfP[k], 8);
    }
  }
  return entries;
}

/** The address of one row of P^T A: in A itself if that needs no arithmetic, and otherwise `work`. */
function combineRows(
  node: i32,
  first: usize,
  end: usize,
  local: usize,
  length: i32,
  work: usize,
): usize {
  let row: usize = 0;
  for (let entry = first; entry < end; entry += ENTRY) {
    if (load<i32>(entry, 4) !== node) continue;
    const source = local + <usize>load<i32>(entry) * length * 8;
    const weight = load<f64>(entry, 8);
    if (!row && weight === 1) {
      row = source;
      continue;
    }
    if (!row) memory.fill(work, 0, length * 8);
    else if (row !== work) memory.copy(work, row, length * 8);
    row = work;
    inline.always(addRun(work, weight, source, length));
  }
  return row;
}

function scatterRow(length: i32, first: usize, end: usize, row: usize): void {
  const base = values.address;
  const nodeToPosition = positions;
  for (let entry = first; entry < end; entry += ENTRY) {
    const target = base + <usize>nodeToPosition[load<i32>(entry, 4)] * length * 8;
    inline.always(
      addBlock(target, load<f64>(entry, 8), row + <usize>load<i32>(entry) * length * 8, length),
    );
  }
}

/** Adds the matrix in `local` on a group, but for the rows that repeat others. */
export function addCondensed(group: i32): void {
  const size = groupStarts[group + 1] - groupStarts[group];
  const first = entryList.address;
  const nodeToPosition = positions;
  const allColumns = columns;
  let end: usize = 0;
  for (let n = nodeStarts[group]; n < nodeStarts[group + 1]; n++) {
    const node = groupNodes[n];
    if (nodeToModel[node] >= 0) continue;
    if (!end) end = listEntries(first, groupDofs.from(groupStarts[group]), size);
    for (let k = rowStarts[node], last = rowStarts[node + 1], at = rowFirsts[node]; k < last; k++)
      nodeToPosition[allColumns[k]] = at++;
    const row = combineRows(node, first, end, local.address, size * area, combinedRow.address);
    // With a constant area the branches fold away.
    if (area === 4) inline.always(scatterRow(4, first, end, row));
    else if (area === 9) inline.always(scatterRow(9, first, end, row));
    else if (area === 16) inline.always(scatterRow(16, first, end, row));
    else scatterRow(area, first, end, row);
  }
}

/** The same for the groups `first` plus each of the `items`. */
export function addToEach(items: usize, count: i32, first: i32): void {
  for (let k = 0; k < count; k++) addCondensed(first + Integers.at(items)[k]);
}

/** The same, with the next `length` numbers of `matrices` for each. */
export function addOwnToEach(
  matrices: usize,
  length: usize,
  items: usize,
  count: i32,
  first: i32,
): void {
  for (let k = 0; k < count; k++, matrices += length) {
    memory.copy(local.address, matrices * 8, length * 8);
    addCondensed(first + Integers.at(items)[k]);
  }
}
