import { CellStatus, type CellForm, type Cut, type Mesh } from '@slabwise/core';

/** Fewer translates than this are quicker one by one than through tables of their own. */
const LEAST_BULK = 8;
/** Kinds must fit a byte. Cells of further forms are taken one by one. */
const MOST_KINDS = 32;

/** Items that are whole cells with no boundary, by form; and the rest, in order. */
export interface BulkSplit {
  readonly bulk: readonly Int32Array[];
  readonly rest: Int32Array;
}

/** Only a cache. */
const meshToKinds = /* @__PURE__ */ new WeakMap<Mesh, Uint8Array>();

/** Splits items, such as pieces, by whether their cells are whole and have no boundary in all of some cuts, and are not `excluded`. */
export function splitBulk(
  cuts: readonly Cut[],
  itemToCell: Int32Array,
  excluded: Iterable<number> = [],
): BulkSplit {
  const [{ mesh }] = cuts;
  if (!meshToKinds.has(mesh)) meshToKinds.set(mesh, kindsOf(mesh));
  const cellToKind = meshToKinds.get(mesh)!.slice();
  for (const cell of excluded) cellToKind[cell] = 0;
  for (const cut of new Set(cuts)) {
    keepInterior(cellToKind, cut.status, itemToCell);
    const bordered =
      cut.borderedCells ??
      itemToCell.filter((cell) => cellToKind[cell] > 0 && cut.parts(cell)[0].boundaries.length > 0);
    for (const cell of bordered) cellToKind[cell] = 0;
  }
  const counts = new Int32Array(MOST_KINDS + 1);
  countKinds(counts, cellToKind, itemToCell);
  const [rest, ...bulk] = [...counts.entries()]
    .filter(([kind, count]) => kind === 0 || count > 0)
    .map(([kind, count]) => itemsOfKind(new Int32Array(count), kind, cellToKind, itemToCell));
  return { bulk, rest };
}

function keepInterior(cellToKind: Uint8Array, status: Uint8Array, cells: Int32Array): void {
  const { interior } = CellStatus;
  for (let k = 0; k < cells.length; k++) cellToKind[cells[k]] *= +(status[cells[k]] === interior);
}

function countKinds(counts: Int32Array, cellToKind: Uint8Array, cells: Int32Array): void {
  for (let k = 0; k < cells.length; k++) counts[cellToKind[cells[k]]]++;
}

function itemsOfKind(
  out: Int32Array,
  kind: number,
  cellToKind: Uint8Array,
  cells: Int32Array,
): Int32Array {
  for (let item = 0, at = 0; at < out.length; item++) {
    out[at] = item;
    at += +(cellToKind[cells[item]] === kind);
  }
  return out;
}

/** Translates share a kind from 1 on. Cells at walls, and those of rare forms, have kind 0. */
function kindsOf(mesh: Mesh): Uint8Array {
  const formToKind = new Map<CellForm, number>();
  const counts = new Int32Array(MOST_KINDS + 1);
  const kinds = new Uint8Array(mesh.cellCount).map((_, cell) => {
    for (let face = 0; face < mesh.faceCount; face++) if (mesh.neighbour(cell, face) < 0) return 0;
    const form = mesh.form(cell);
    if (formToKind.size < MOST_KINDS && !formToKind.has(form))
      formToKind.set(form, formToKind.size + 1);
    const kind = formToKind.get(form) ?? 0;
    counts[kind]++;
    return kind;
  });
  return counts.some((count, kind) => kind > 0 && count > 0 && count < LEAST_BULK)
    ? kinds.map((kind) => (counts[kind] < LEAST_BULK ? 0 : kind))
    : kinds;
}

/** Of some items, those whose cells have the very same parts in all cuts, and the others. */
export function splitStill(
  cuts: readonly Cut[],
  itemToCell: Int32Array,
  items: Int32Array,
): { still: Int32Array; moving: Int32Array } {
  const [first, ...others] = new Set(cuts);
  const isStill = items.map((item) => {
    const cell = itemToCell[item];
    for (const cut of others) {
      const areWhole =
        first.status[cell] === CellStatus.interior && cut.status[cell] === CellStatus.interior;
      if (!areWhole || cut.parts(cell)[0] !== first.parts(cell)[0]) return 0;
    }
    return 1;
  });
  return { still: items.filter((_, k) => isStill[k]), moving: items.filter((_, k) => !isStill[k]) };
}

/** The entries of a list at some of its places. */
export function pick(list: Int32Array, places: Int32Array): Int32Array {
  const picked = new Int32Array(places.length);
  for (let k = 0; k < places.length; k++) picked[k] = list[places[k]];
  return picked;
}
