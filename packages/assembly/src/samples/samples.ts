import type { Layout } from '../layout.js';
import { TensorSample } from '../tensor/tensor-sample.js';
import { BulkSample } from './bulk-sample.js';
import { CellTables } from './cell-tables.js';
import { RuleSample } from './rule-sample.js';
import type { PlaceSample } from './sample.js';

/** The two kinds of sample, with derivatives up to `order`, and whole cells integrated to `wholeDegree`. */
export class Samples {
  readonly rule: PlaceSample;
  private readonly tables: () => CellTables;
  private translates: BulkSample | undefined = undefined;

  constructor(
    private readonly layout: Layout,
    order: number,
    wholeDegree: number,
  ) {
    let tables: CellTables | undefined;
    this.tables = () => (tables ??= new CellTables(layout, order, wholeDegree));
    this.rule = layout.isTensor
      ? new TensorSample(layout, layout.degree / 2, wholeDegree)
      : new RuleSample(layout, this.tables());
  }

  get bulk(): BulkSample {
    return (this.translates ??= new BulkSample(this.layout, this.tables()));
  }
}
