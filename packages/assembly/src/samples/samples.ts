import type { CellForm, Mesh } from '@slabwise/core';
import type { Layout } from '../layout.js';
import { Scratch } from '../scratch.js';
import { TensorSample } from '../tensor/tensor-sample.js';
import { BulkSample } from './bulk-sample.js';
import { CellTables } from './cell-tables.js';
import { RuleSample } from './rule-sample.js';
import type { PlaceSample } from './sample.js';

/** The two kinds of sample, with derivatives up to `order`, and whole cells integrated to `wholeDegree`. */
export class Samples {
  readonly rule: PlaceSample;
  readonly bulk: BulkSample;

  constructor(layout: Layout, order: number, wholeDegree: number) {
    const tables = new CellTables(layout, order, wholeDegree);
    this.rule = layout.isTensor
      ? new TensorSample(layout, layout.degree / 2, wholeDegree)
      : new RuleSample(layout, tables);
    this.bulk = new BulkSample(layout, tables, new Scratch());
  }
}

/** Fewer translates than this are quicker one by one than through tables of their own. */
const LEAST_BULK = 8;

/** Items that are whole cells, by form; and the rest, in order. */
export interface BulkSplit {
  readonly bulk: readonly Int32Array[];
  readonly rest: Int32Array;
}

/** `wholeCellOf` gives an item's cell if it may join the bulk, and otherwise -1. */
export function splitBulk(
  mesh: Mesh,
  items: Iterable<number>,
  wholeCellOf: (item: number) => number,
): BulkSplit {
  const formToItems = new Map<CellForm, number[]>();
  const rest: number[] = [];
  let [lastForm, lastItems]: [CellForm | undefined, number[]] = [undefined, rest];
  for (const item of items) {
    const cell = wholeCellOf(item);
    if (cell < 0) {
      rest.push(item);
      continue;
    }
    const form = mesh.form(cell);
    if (form !== lastForm)
      formToItems.set((lastForm = form), (lastItems = formToItems.get(form) ?? []));
    lastItems.push(item);
  }
  const bulk: Int32Array[] = [];
  for (const translates of formToItems.values()) {
    if (translates.length >= LEAST_BULK) bulk.push(Int32Array.from(translates));
    else rest.push(...translates);
  }
  return { bulk, rest: Int32Array.from(rest) };
}
