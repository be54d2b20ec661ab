import type { CellForm, Rule, Stage } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { CompiledIntegrand, MatrixTerm } from '../compiled-integrand.js';
import { outer } from '../couplings.js';
import type { Layout } from '../layout.js';
import type { LocalMatrix } from '../local-matrix.js';
import type { LocalState } from '../state.js';
import { Pairings, type Pairing, type SlotPair } from './pairings.js';
import { TensorSample } from './tensor-sample.js';

/** The terms of an integrand whose coefficients are constant, on cells of one form at one stage. */
interface Constants {
  readonly integrand: CompiledIntegrand;
  readonly form: CellForm;
  readonly pairings: readonly Pairing[];
  readonly factors: readonly number[];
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
  private readonly pairings: Pairings;
  private stageToConstants: Constants[] = [];
  /** The form that `wholeMoments` are those of. */
  private wholeForm: CellForm | undefined;
  // Offsets in the arena.
  private readonly couplings: number;
  private readonly ruleMoments: number;
  private readonly wholeMoments: number;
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
    this.wholeMoments = arena.allocate(this.momentCount);
    this.pairings = new Pairings(layout, arena, this.momentCount * stages.length);
    this.result = arena.allocate(layout.size ** 2 * this.area);
  }

  start(stages: readonly Stage[], step: number): void {
    this.sample.step = step;
    this.stageToConstants = [];
    // Their round-off depends on the cell, and must not depend on which slabs this thread has had.
    this.wholeForm = undefined;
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
    integrand: CompiledIntegrand,
    places: readonly Place[],
    rule: Rule | undefined,
    value?: LocalState,
    rate?: LocalState,
  ): void {
    const { sample, ruleMoments } = this;
    const { terms, varies, uniform } = integrand;
    const form = this.layout.mesh.form(places[0].cell);
    if (uniform && !rule && form === this.wholeForm) {
      this.addUniform(stage, this.constantsOf(stage, integrand, places, rule), this.wholeMoments);
      return;
    }
    const constants = uniform ? this.constantsOf(stage, integrand, places, rule) : undefined;
    for (let from = 0; sample.load(places, rule, from, !uniform); from += sample.count) {
      if (constants) {
        const moments = rule ? ruleMoments : this.wholeMoments;
        if (!rule) this.wholeForm = form;
        sample.moments(moments);
        this.addUniform(stage, constants, moments);
        continue;
      }
      const coefficients = integrand.jacobian.run(sample, value, rate);
      // Terms with a constant coefficient share the rule's own moments.
      let hasPlainMoments = false;
      for (let k = 0; k < terms.length; k++) {
        if (varies[k]) sample.moments(ruleMoments, coefficients[k]);
        else if (!hasPlainMoments) sample.moments(ruleMoments);
        hasPlainMoments = !varies[k];
        const factor = (varies[k] ? 1 : coefficients[k][0]) * this.scaleOf(terms[k]);
        this.addMoments(stage, this.pairings.of(terms[k]), factor, ruleMoments);
      }
    }
  }

  take(): Float64Array {
    const length = this.layout.size ** 2 * this.area;
    this.sample.arena.values.fill(0, this.result, this.result + length);
    for (const slotPair of this.pairings.slotPairs) this.convert(slotPair);
    return this.sample.arena.values.subarray(this.result, this.result + length);
  }

  /** Each product moves the axis that it converts from the front to the back. Time comes last. */
  private convert({ pairings, products, order }: SlotPair): void {
    const { width, stageCount, area } = this;
    const { dimension } = this.layout.mesh;
    const entries = power(products, dimension);
    const half = power(Math.max(products, width), dimension) * stageCount;
    const layers = this.reserve(
      pairings.length * stageCount * (entries + area) + 2 * half + entries * area,
    );
    const couplings = layers + pairings.length * stageCount * entries;
    const spare = couplings + pairings.length * stageCount * area;
    const { kernels, values } = this.sample.arena;
    let depth = 0;
    for (const pairing of pairings) {
      if (!pairing.used) continue;
      pairing.used = false;
      let source = pairing.moments;
      let length = this.momentCount * stageCount;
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
        source = target;
        length = (length / width) * products;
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

  private addUniform(stage: number, { pairings, factors }: Constants, moments: number): void {
    for (let k = 0; k < pairings.length; k++)
      this.addMoments(stage, pairings[k], factors[k], moments);
  }

  private addMoments(stage: number, pairing: Pairing, factor: number, moments: number): void {
    const { values, kernels } = this.sample.arena;
    if (!pairing.used)
      values.fill(0, pairing.moments, pairing.moments + this.momentCount * this.stageCount);
    pairing.used = true;
    kernels.addStrided(pairing.moments + stage, this.stageCount, factor, moments, this.momentCount);
  }

  /** Evaluated again only when a stage meets another integrand or form than last time. */
  private constantsOf(
    stage: number,
    integrand: CompiledIntegrand,
    places: readonly Place[],
    rule: Rule | undefined,
  ): Constants {
    const form = this.layout.mesh.form(places[0].cell);
    const known = this.stageToConstants[stage];
    if (known?.integrand === integrand && known.form === form) return known;
    this.sample.load(places, rule, 0);
    const coefficients = integrand.jacobian.run(this.sample);
    const factors = integrand.terms.map((term, k) => coefficients[k][0] * this.scaleOf(term));
    return (this.stageToConstants[stage] = {
      integrand,
      form,
      factors,
      pairings: integrand.terms.map((term) => this.pairings.of(term)),
    });
  }

  private scaleOf({ test, trial }: MatrixTerm): number {
    return this.sample.scaleOf(test.derivative) * this.sample.scaleOf(trial.derivative);
  }
}

/** `**` is slow, and gives a number that is not known to be an integer. */
function power(base: number, dimension: number): number {
  return dimension === 2 ? base * base : base * base * base;
}
