import { CellStatus, type Cut } from '@slabwise/core';
import type { BySite } from './by-site.js';
import { kindsOf, MOST_KINDS, type CellKind, type Wall } from './cell-kinds.js';
import type { Layout } from './layout.js';

/** Fewer translates than this are quicker one by one than through tables of their own. */
const LEAST_BULK = 8;

/** Items, such as pieces, that are whole cells of one kind. They are in order. */
export interface Translates {
  readonly kind: CellKind;
  readonly items: Int32Array;
  readonly cells: Int32Array;
}

export interface BulkSplit {
  /** Whole cells with no boundary but whole walls. */
  readonly bulk: readonly Translates[];
  readonly rest: Int32Array;
}

/** Splits items by whether their cells belong to the bulk in all of some cuts, and are not `excluded`. */
export function splitBulk(
  { mesh, arena, scratch }: Layout,
  cuts: readonly Cut[],
  itemToCell: Int32Array,
  excluded: Iterable<number> = [],
): BulkSplit {
  const { cellToKind, kinds } = kindsOf(mesh);
  const count = itemToCell.length;
  scratch.clear();
  const marks = scratch.copyOf(cellToKind);
  const unmark = (cells: Iterable<number>): void => {
    const bytes = scratch.bytes(marks);
    for (const cell of cells) bytes[cell] = 0;
  };
  unmark(excluded);
  for (const cut of new Set(cuts)) {
    arena.kernels.keepKinds(marks, scratch.copyOf(cut.status), CellStatus.interior, mesh.cellCount);
    unmark(cut.borderedCells ?? itemToCell.filter((cell) => isBordered(cut, cell)));
  }
  const [items, cells, ends] = [count, count, MOST_KINDS + 1].map(
    (length) => 2 * scratch.allocate(length / 2),
  );
  arena.kernels.sortByKind(items, cells, ends, marks, 2 * scratch.copyOf(itemToCell), count);

  const { integers } = arena;
  const rest = Array.from(integers.subarray(items, items + integers[ends]));
  const bulk: Translates[] = [];
  for (const kind of kinds) {
    const [from, end] = [integers[ends + kind.number - 1], integers[ends + kind.number]];
    const own = integers.slice(items + from, items + end);
    if (own.length < LEAST_BULK) rest.push(...own);
    else bulk.push({ kind, items: own, cells: integers.slice(cells + from, cells + end) });
  }
  return { bulk, rest: new Int32Array(rest) };
}

function isBordered(cut: Cut, cell: number): boolean {
  return cut.status[cell] === CellStatus.interior && cut.parts(cell)[0].boundaries.length > 0;
}

/** Whole cells of one form, or the same wall of each. */
export interface BulkSite extends Omit<Translates, 'kind'> {
  readonly wall?: Wall;
}

/** The insides of all cells of each form together, and then each wall of each kind. */
export function bulkSites(bulk: readonly Translates[]): BulkSite[] {
  const insides = Array.from(new Set(bulk.map(({ kind }) => kind.form)), (form) => {
    const own = bulk.filter(({ kind }) => kind.form === form);
    return {
      items: join(own.map(({ items }) => items)),
      cells: join(own.map(({ cells }) => cells)),
      wall: undefined,
    };
  });
  const walls = bulk.flatMap(({ kind, items, cells }) =>
    kind.walls.map((wall) => ({ items, cells, wall })),
  );
  return [...insides, ...walls];
}

export function valueAt<Value>(values: BySite<Value>, wall: Wall | undefined): Value | undefined {
  return wall ? values.boundary(wall.names) : values.cells;
}

function join(lists: readonly Int32Array[]): Int32Array {
  if (lists.length === 1) return lists[0];
  const all = new Int32Array(lists.reduce((total, list) => total + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** Of some items, those whose cells have the very same parts in all cuts, and the others. */
export function splitStill(
  cuts: readonly Cut[],
  itemToCell: Int32Array,
  items: Int32Array,
): { still: Int32Array; moving: Int32Array } {
  const [first, ...others] = new Set(cuts);
  const [still, moving]: number[][] = [[], []];
  for (let k = 0; k < items.length; k++)
    (isStill(first, others, itemToCell[items[k]]) ? still : moving).push(items[k]);
  return { still: new Int32Array(still), moving: new Int32Array(moving) };
}

function isStill(first: Cut, others: readonly Cut[], cell: number): boolean {
  for (let k = 0; k < others.length; k++) {
    const areWhole =
      first.status[cell] === CellStatus.interior && others[k].status[cell] === CellStatus.interior;
    if (!areWhole || others[k].parts(cell)[0] !== first.parts(cell)[0]) return false;
  }
  return true;
}
