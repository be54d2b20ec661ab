import type { TensorArena } from '@slabwise/sparse/internal';
import type { MatrixTerm } from '../compiled-integrand.js';
import { outer } from '../couplings.js';
import type { Layout, Slot } from '../layout.js';
import { chebyshevSeries, lineFunctions } from './line-tables.js';

/** A derivative of the test functions with one of the trial functions. Numbers are offsets in the arena. */
export interface Pairing {
  readonly rate: boolean;
  /** For each axis, the Chebyshev series of the products, as [term][test function][trial function]. */
  readonly series: readonly number[];
  /** The integrals of its coefficient times the Chebyshev polynomials, as [moment][stage]. */
  readonly moments: number;
  used: boolean;
}

/** The pairings between two slots. */
export interface SlotPair {
  readonly pairings: Pairing[];
  /** The number of products along one axis. */
  readonly products: number;
  /** The offset of a list of where each tensor product of those goes in the cell's matrix. */
  readonly order: number;
}

/** Makes each pairing's tables when a term first needs them. */
export class Pairings {
  readonly slotPairs: SlotPair[] = [];
  private readonly layout: Layout;
  private readonly arena: TensorArena;
  private readonly momentLength: number;
  private readonly keyToSlotPair = new Map<string, SlotPair>();
  private readonly keyToPairing = new Map<string, Pairing>();
  private readonly termToPairing = new Map<MatrixTerm, Pairing>();

  constructor(layout: Layout, arena: TensorArena, momentLength: number) {
    this.layout = layout;
    this.arena = arena;
    this.momentLength = momentLength;
  }

  of(term: MatrixTerm): Pairing {
    let pairing = this.termToPairing.get(term);
    if (!pairing) {
      const { test, trial } = term;
      const key = [test.slot.index, trial.slot.index, test.row, trial.row, trial.rate].join();
      pairing = this.keyToPairing.get(key) ?? this.create(term);
      this.keyToPairing.set(key, pairing);
      this.termToPairing.set(term, pairing);
    }
    return pairing;
  }

  private create({ test, trial }: MatrixTerm): Pairing {
    const series = test.derivative.map((_, axis) => {
      const tests = lineFunctions(test.slot.element, test.derivative[axis]);
      const trials = lineFunctions(trial.slot.element, trial.derivative[axis]);
      return this.arena.store(
        chebyshevSeries((x) => [...outer(tests(x), trials(x))], this.layout.degree + 1),
      );
    });
    const pairing = {
      rate: trial.rate,
      series,
      moments: this.arena.allocate(this.momentLength),
      used: false,
    };
    this.slotPairOf(test.slot, trial.slot).pairings.push(pairing);
    return pairing;
  }

  private slotPairOf(test: Slot, trial: Slot): SlotPair {
    const key = [test.index, trial.index].join();
    if (!this.keyToSlotPair.has(key)) {
      const order = this.arena.allocateIntegers(test.element.size * trial.element.size);
      this.arena.integers.set(blockOrder(test, trial, this.layout.size), order);
      this.slotPairs.push({
        pairings: [],
        products: (test.element.order + 1) * (trial.element.order + 1),
        order,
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
