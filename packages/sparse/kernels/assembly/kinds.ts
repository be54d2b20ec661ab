// Sorts cells by a kind of one byte. Lists of bytes start at offsets that count doubles, and fill whole pairs of those.
import { Integers } from '../lists';

const KINDS = 256;

/** Sets the kind of each cell whose status is not the wanted one to 0. */
export function keepKinds(cellToKind: usize, status: usize, wanted: i32, cellCount: usize): void {
  for (let at: usize = 0; at < cellCount; at += 16) {
    const isKept = i8x16.eq(v128.load(status * 8 + at), i8x16.splat(<i8>wanted));
    v128.store(cellToKind * 8 + at, v128.and(v128.load(cellToKind * 8 + at), isKept));
  }
}

/** Lists some items, and their cells, by kind and then in order. `ends` gets where each of the 256 kinds ends. */
export function sortByKind(
  items: usize,
  cells: usize,
  ends: usize,
  cellToKind: usize,
  itemToCell: usize,
  count: i32,
): void {
  const next = Integers.at(ends);
  const cellOf = Integers.at(itemToCell);
  memory.fill(ends * 4, 0, 4 * KINDS);
  for (let item = 0; item < count; item++) next[load<u8>(cellToKind * 8 + cellOf[item])] += 1;
  for (let kind = 0, start = 0; kind < KINDS; kind++) {
    const length = next[kind];
    next[kind] = start;
    start += length;
  }
  for (let item = 0; item < count; item++) {
    const kind = <i32>load<u8>(cellToKind * 8 + cellOf[item]);
    const at = next[kind];
    next[kind] = at + 1;
    Integers.at(items)[at] = item;
    Integers.at(cells)[at] = cellOf[item];
  }
}

/** Gives a kind, of any size, to the groups `first` plus each of the `items`. */
export function markGroups(
  groupToKind: usize,
  kind: i32,
  items: usize,
  count: i32,
  first: i32,
): void {
  for (let k = 0; k < count; k++) Integers.at(groupToKind)[first + Integers.at(items)[k]] = kind;
}
