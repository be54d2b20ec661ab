import type { Rule, Stage } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces';
import type { CompiledIntegrand, MatrixTerm } from '../compiled-integrand.js';
import { outer } from '../couplings.js';
import type { Layout, Slot } from '../layout.js';
import type { LocalMatrix } from '../local-matrix.js';
import { chebyshevSeries, lineFunctions } from './line-tables.js';
import { TensorSample } from './tensor-sample.js';

/** A derivative of the test functions with one of the trial functions. */
interface Pairing {
  readonly rate: boolean;
  /** For each axis, the Chebyshev series of the products, as [term][test function][trial function]. */
  readonly series: readonly number[];
  /** The integrals of its coefficient times the Chebyshev polynomials, as [moment][stage]. */
  readonly moments: number;
  used: boolean;
}

/** The pairings between two slots. */
interface SlotPair {
  readonly keyToPairing: Map<string, Pairing>;
  /** The number of products along one axis. */
  readonly products: number;
  /** Where each tensor product of those goes in the cell's matrix. */
  readonly order: number;
}

/**
 * The matrix of a piece of a Cartesian grid, by sum factorisation. A product of two basis functions
 * is a polynomial of degree 2p in each variable, so its integral follows from the (2p + 1)^d moments
 * of the rule. Those are converted to the basis axis by axis, for all stages at once.
 */
export class MomentMatrix implements LocalMatrix {
  private readonly layout: Layout;
  private readonly sample: TensorSample;
  private readonly width: number;
  private readonly momentCount: number;
  private readonly stageCount: number;
  private readonly area: number;
  private readonly keyToSlotPair = new Map<string, SlotPair>();
  private readonly termToPairing = new Map<MatrixTerm, Pairing>();
  // Offsets in the arena.
  private readonly couplings: number;
  private readonly ruleMoments: number;
  private readonly result: number;
  private work = { offset: 0, length: 0 };

  /** It serves all slabs with as many stages, and as many unknown functions, as these. */
  constructor(layout: Layout, stages: readonly Stage[]) {
    this.layout = layout;
    this.sample = new TensorSample(layout, layout.degree, layout.richDegree);
    this.width = layout.degree + 1;
    this.momentCount = this.width ** layout.mesh.dimension;
    this.stageCount = stages.length;
    this.area = stages[0].test.length ** 2;
    const { arena } = this.sample;
    this.couplings = arena.allocate(2 * stages.length * this.area);
    this.ruleMoments = arena.allocate(this.momentCount);
    this.result = arena.allocate(layout.size ** 2 * this.area);
  }

  start(stages: readonly Stage[], step: number): void {
    this.sample.step = step;
    stages.forEach(({ test, value, rate }, stage) => {
      this.sample.arena.values.set(outer(test, value.unknowns), this.couplings + stage * this.area);
      this.sample.arena.values.set(
        outer(test, rate.unknowns),
        this.couplings + (stages.length + stage) * this.area,
      );
    });
  }

  add(
    stage: number,
    { jacobian, terms, varies }: CompiledIntegrand,
    places: readonly Place[],
    rule: Rule | undefined,
  ): void {
    const { sample, ruleMoments } = this;
    for (let from = 0; sample.load(places, rule, from); from += sample.count) {
      const coefficients = jacobian.run(sample);
      // Terms with a constant coefficient share the rule's own moments.
      let hasPlainMoments = false;
      for (let k = 0; k < terms.length; k++) {
        if (varies[k]) sample.moments(ruleMoments, coefficients[k]);
        else if (!hasPlainMoments) sample.moments(ruleMoments);
        hasPlainMoments = !varies[k];
        const factor =
          (varies[k] ? 1 : coefficients[k][0]) *
          sample.scaleOf(terms[k].test.derivative) *
          sample.scaleOf(terms[k].trial.derivative);
        const { moments } = this.use(terms[k]);
        sample.arena.kernels.addStrided(
          moments + stage,
          this.stageCount,
          factor,
          ruleMoments,
          this.momentCount,
        );
      }
    }
  }

  take(): Float64Array {
    const length = this.layout.size ** 2 * this.area;
    this.sample.arena.values.fill(0, this.result, this.result + length);
    for (const slotPair of this.keyToSlotPair.values()) this.convert(slotPair);
    return this.sample.arena.values.subarray(this.result, this.result + length);
  }

  /** Each product moves the axis that it converts from the front to the back. Time comes last. */
  private convert({ keyToPairing, products, order }: SlotPair): void {
    const { width, stageCount, area } = this;
    const { dimension } = this.layout.mesh;
    const entries = products ** dimension;
    const half = Math.max(products, width) ** dimension * stageCount;
    const layers = this.reserve(
      keyToPairing.size * stageCount * (entries + area) + 2 * half + entries * area,
    );
    const couplings = layers + keyToPairing.size * stageCount * entries;
    const spare = couplings + keyToPairing.size * stageCount * area;
    const { kernels, values } = this.sample.arena;
    let depth = 0;
    for (const pairing of keyToPairing.values()) {
      if (!pairing.used) continue;
      pairing.used = false;
      let [source, length] = [pairing.moments, this.momentCount * stageCount];
      for (let axis = dimension - 1; axis >= 0; axis--) {
        const target = axis === 0 ? layers + depth * entries : spare + (axis & 1) * half;
        kernels.multiplyTransposed(
          target,
          source,
          pairing.series[axis],
          length / width,
          products,
          width,
        );
        [source, length] = [target, (length / width) * products];
      }
      const own = this.couplings + (pairing.rate ? stageCount * area : 0);
      values.copyWithin(couplings + depth * area, own, own + stageCount * area);
      depth += stageCount;
    }
    if (depth === 0) return;
    kernels.multiplyTransposed(spare + 2 * half, layers, couplings, entries, area, depth);
    kernels.addBlocksInOrder(this.result, spare + 2 * half, order, entries, area);
  }

  private reserve(length: number): number {
    if (this.work.length < length)
      this.work = { offset: this.sample.arena.allocate(length), length };
    return this.work.offset;
  }

  private use(term: MatrixTerm): Pairing {
    const pairing = this.termToPairing.get(term) ?? this.pairingOf(term);
    if (!pairing.used)
      this.sample.arena.values.fill(
        0,
        pairing.moments,
        pairing.moments + this.momentCount * this.stageCount,
      );
    pairing.used = true;
    return pairing;
  }

  private pairingOf(term: MatrixTerm): Pairing {
    const { test, trial } = term;
    const { arena } = this.sample;
    const { keyToPairing } = this.slotPairOf(test.slot, trial.slot);
    const key = [test.row, trial.row, trial.rate].join();
    const pairing = keyToPairing.get(key) ?? {
      rate: trial.rate,
      series: test.derivative.map((_, axis) => {
        const tests = lineFunctions(test.slot.element, test.derivative[axis]);
        const trials = lineFunctions(trial.slot.element, trial.derivative[axis]);
        return arena.store(chebyshevSeries((x) => [...outer(tests(x), trials(x))], this.width));
      }),
      moments: arena.allocate(this.momentCount * this.stageCount),
      used: false,
    };
    keyToPairing.set(key, pairing);
    this.termToPairing.set(term, pairing);
    return pairing;
  }

  private slotPairOf(test: Slot, trial: Slot): SlotPair {
    const key = [test.index, trial.index].join();
    if (!this.keyToSlotPair.has(key)) {
      const { arena } = this.sample;
      const order = blockOrder(test, trial, this.layout.size);
      const offset = arena.allocateIntegers(order.length);
      arena.integers.set(order, offset);
      const products = (test.element.order + 1) * (trial.element.order + 1);
      this.keyToSlotPair.set(key, { keyToPairing: new Map(), products, order: offset });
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
