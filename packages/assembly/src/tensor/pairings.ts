import type { MatrixTerm } from '../compiled-integrand.js';
import { outer } from '../couplings.js';
import type { Layout, Slot } from '../layout.js';
import { chebyshevSeries, lineFunctions } from './line-tables.js';

/** The pairings between two slots. Numbers are offsets in the layout's arena. */
export interface SlotPair {
  /** Their records, which kernels/assembly/moment-matrix.ts in @slabwise/sparse describes. */
  records: number[];
  table: number;
  /** The number of products along one axis. */
  readonly products: number;
  /** A list of where each tensor product of those goes in the cell's matrix. */
  readonly order: number;
}

export const RECORD_LENGTH = 6;

/** A pairing is a derivative of the test functions with one of the trial functions. Its tables are made when a term first needs them. */
export class Pairings {
  readonly slotPairs: SlotPair[] = [];
  private readonly keyToSlotPair = new Map<string, SlotPair>();
  private readonly keyToRecord = new Map<string, number>();
  private readonly termToRecord = new Map<MatrixTerm, number>();

  /** Each has `momentLength` numbers for each of `cellCount` cells. */
  constructor(
    private readonly layout: Layout,
    private readonly momentLength: number,
    private readonly cellCount: number,
  ) {}

  /** The offset of its record. */
  of(term: MatrixTerm): number {
    let record = this.termToRecord.get(term);
    if (record === undefined) {
      const { test, trial } = term;
      const key = [test.slot.index, trial.slot.index, test.row, trial.row, trial.rate].join();
      record = this.keyToRecord.get(key) ?? this.create(term);
      this.keyToRecord.set(key, record);
      this.termToRecord.set(term, record);
    }
    return record;
  }

  clear(): void {
    const { integers } = this.layout.arena;
    for (const record of this.keyToRecord.values())
      integers.fill(0, integers[record + 1], integers[record + 1] + this.cellCount);
  }

  private create({ test, trial }: MatrixTerm): number {
    const { arena, degree } = this.layout;
    // For each axis, the Chebyshev series of the products, as [term][test function][trial function].
    const [x, y, z = 0] = test.derivative.map((_, axis) => {
      const tests = lineFunctions(test.slot.element, test.derivative[axis]);
      const trials = lineFunctions(trial.slot.element, trial.derivative[axis]);
      return arena.store(chebyshevSeries((at) => [...outer(tests(at), trials(at))], degree + 1));
    });
    const flags = arena.storeIntegers(new Int32Array(this.cellCount));
    const record = [
      arena.allocate(this.momentLength * this.cellCount),
      flags,
      Number(trial.rate),
      x,
      y,
      z,
    ];
    const slotPair = this.slotPairOf(test.slot, trial.slot);
    slotPair.records.push(...record);
    slotPair.table = arena.storeIntegers(slotPair.records);
    return arena.storeIntegers(record);
  }

  private slotPairOf(test: Slot, trial: Slot): SlotPair {
    const key = [test.index, trial.index].join();
    if (!this.keyToSlotPair.has(key)) {
      this.slotPairs.push({
        records: [],
        table: 0,
        products: (test.element.order + 1) * (trial.element.order + 1),
        order: this.layout.arena.storeIntegers(blockOrder(test, trial, this.layout.size)),
      });
      this.keyToSlotPair.set(key, this.slotPairs.at(-1)!);
    }
    return this.keyToSlotPair.get(key)!;
  }
}

/** From [z pair][y pair][x pair], each a test and a trial index, to [test node][trial node]. */
function blockOrder(test: Slot, trial: Slot, size: number): Int32Array {
  const [rows, columns] = [test.element.order + 1, trial.element.order + 1];
  return new Int32Array(test.element.size * trial.element.size).map((_, entry) => {
    let [row, column] = [test.offset, trial.offset];
    for (let axis = 0; axis < test.element.dimension; axis++) {
      const pair = Math.floor(entry / (rows * columns) ** axis) % (rows * columns);
      row += Math.floor(pair / columns) * rows ** axis;
      column += (pair % columns) * columns ** axis;
    }
    return row * size + column;
  });
}
