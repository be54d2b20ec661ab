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
  items: Int32Array,
  wholeCellOf: (item: number) => number,
): BulkSplit {
  const formToKind = new Map<CellForm, number>();
  const kinds = new Int32Array(items.length);
  // Kind 0 is the rest.
  const counts = [0];
  let lastForm: CellForm | undefined;
  let lastKind = 0;
  for (let k = 0; k < items.length; k++) {
    const cell = wholeCellOf(items[k]);
    if (cell < 0) continue;
    const form = mesh.form(cell);
    if (form !== lastForm)
      formToKind.set((lastForm = form), (lastKind = formToKind.get(form) ?? counts.push(0) - 1));
    counts[(kinds[k] = lastKind)]++;
  }
  const restCount = counts.reduce(
    (left, count) => left - (count < LEAST_BULK ? 0 : count),
    items.length,
  );
  const lists = counts.map((count, kind) =>
    kind > 0 && count < LEAST_BULK ? undefined : new Int32Array(kind ? count : restCount),
  );
  counts.fill(0);
  for (let k = 0; k < items.length; k++) {
    const kind = lists[kinds[k]] ? kinds[k] : 0;
    lists[kind]![counts[kind]++] = items[k];
  }
  return { bulk: lists.slice(1).filter((list) => list !== undefined), rest: lists[0]! };
}
