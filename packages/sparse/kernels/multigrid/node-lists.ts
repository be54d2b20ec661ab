// Lists of nodes. The exported functions take offsets that count elements.
import { Integers, Numbers } from '../lists';
import { rowsAt } from './rows';

export function markNodes(list: usize, count: i32, flags: usize): void {
  for (let k = 0; k < count; k++) Integers.at(flags)[Integers.at(list)[k]] = 1;
}

/** Marks the columns of the listed rows. */
export function markColumns(rows: usize, list: usize, count: i32, flags: usize): void {
  for (let k = 0; k < count; k++) {
    const row = rowsAt(rows)[Integers.at(list)[k]];
    markNodes(row.columnsOffset, row.length, flags);
  }
}

/** Lists the nodes whose flag is `value`, and returns their number. */
export function listNodes(flags: usize, nodeCount: i32, value: i32, list: usize): i32 {
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (Integers.at(flags)[node] === value) Integers.at(list)[count++] = node;
  }
  return count;
}

/** Copies the `size` numbers of each listed node to lie one after another. */
export function gatherNodes(size: i32, list: usize, count: i32, source: usize, out: usize): void {
  for (let k = 0, at = 0; k < count; k++) {
    const from = Numbers.at(source + size * Integers.at(list)[k]);
    for (let i = 0; i < size; i++) Numbers.at(out)[at++] = from[i];
  }
}

export function sortNodes(nodes: Integers, count: i32): void {
  for (let next = 1; next < count; next++) {
    const node = nodes[next];
    let at = next;
    for (; at > 0 && nodes[at - 1] > node; at--) nodes[at] = nodes[at - 1];
    nodes[at] = node;
  }
}
