import type { Stage } from '@slabwise/core';
import type { CompiledIntegrand } from '../compiled-integrand.js';
import { outer } from '../couplings.js';
import type { Layout } from '../layout.js';
import type { LocalMatrices } from '../local-matrix.js';
import { Pairings, RECORD_LENGTH } from './pairings.js';
import { MOST_RULES, TensorSample } from './tensor-sample.js';

/** About so many moments of one pairing wait at a time, which keeps them in cache. */
const WAITING_MOMENTS = 1 << 13;

/**
 * The matrices of pieces of a Cartesian grid, by sum factorisation. A product of two basis functions
 * is a polynomial of degree 2p in each variable, so its integral follows from the (2p + 1)^d moments
 * of the rule. Those are converted to the basis axis by axis, for all stages at once.
 */
export class MomentMatrices implements LocalMatrices {
  readonly count: number;
  private readonly layout: Layout;
  private readonly integrandToSample = new Map<CompiledIntegrand, TensorSample>();
  private readonly momentCount: number;
  private readonly stageCount: number;
  private readonly area: number;
  private readonly pairings: Pairings;
  // Offsets in the arena.
  private readonly couplings: number;
  private readonly plainMoments: number;
  private readonly ownMoments: number;
  private readonly tags: number;
  private readonly result: number;
  private work = { offset: 0, pairings: 0 };

  /** It serves all slabs with as many stages, and as many unknown functions, as these. */
  constructor(layout: Layout, stages: readonly Stage[]) {
    const { arena } = layout;
    this.layout = layout;
    this.momentCount = Math.round((layout.degree + 1) ** layout.mesh.dimension) | 0;
    this.stageCount = stages.length;
    this.area = stages[0].test.length * stages[0].test.length;
    this.count = Math.min(
      MOST_RULES,
      Math.ceil(WAITING_MOMENTS / (this.momentCount * stages.length)),
    );
    this.couplings = arena.allocate(2 * stages.length * this.area);
    this.plainMoments = arena.allocate(this.momentCount * MOST_RULES);
    this.ownMoments = arena.allocate(this.momentCount * MOST_RULES);
    this.tags = arena.allocateIntegers(MOST_RULES);
    this.pairings = new Pairings(layout, this.momentCount * stages.length, this.count);
    this.result = arena.allocate(layout.size * layout.size * this.area);
  }

  start(stages: readonly Stage[]): void {
    const { values } = this.layout.arena;
    this.pairings.clear();
    stages.forEach(({ test, value, rate }, stage) => {
      values.set(outer(test, value.unknowns), this.couplings + stage * this.area);
      values.set(outer(test, rate.unknowns), this.couplings + (stages.length + stage) * this.area);
    });
  }

  sampleOf(integrand: CompiledIntegrand): TensorSample {
    return this.integrandToSample.get(integrand) ?? this.createSample(integrand);
  }

  add(stage: number, integrand: CompiledIntegrand, coefficients: readonly number[]): void {
    const { arena } = this.layout;
    const { terms, varies } = integrand;
    const sample = this.sampleOf(integrand);
    arena.integers.set(sample.tags.subarray(0, sample.width), this.tags);
    // Terms with a constant coefficient share the rule's own moments.
    if (varies.includes(false)) sample.moments(this.plainMoments);
    terms.forEach((term, k) => {
      if (varies[k]) sample.moments(this.ownMoments, coefficients[k]);
      const factor =
        (varies[k] ? 1 : arena.values[coefficients[k]]) *
        sample.scaleOf(term.test.derivative) *
        sample.scaleOf(term.trial.derivative);
      const moments = varies[k] ? this.ownMoments : this.plainMoments;
      arena.kernels.addMoments(
        this.pairings.of(term),
        stage,
        this.stageCount,
        factor,
        moments,
        this.momentCount,
        this.tags,
        sample.width,
      );
    });
  }

  take(tag: number): Float64Array {
    const { arena, size, degree, mesh } = this.layout;
    const { result, area } = this;
    const end = result + size * size * area;
    arena.values.fill(0, result, end);
    for (const { records, table, products, order } of this.pairings.slotPairs) {
      const count = (records.length / RECORD_LENGTH) | 0;
      if (count > this.work.pairings) this.reserve(2 * count);
      arena.kernels.convertMoments(
        result,
        order,
        tag,
        table,
        count,
        mesh.dimension,
        degree + 1,
        products,
        this.couplings,
        this.stageCount,
        area,
        this.work.offset,
      );
    }
    return arena.values.subarray(result, end);
  }

  private createSample(integrand: CompiledIntegrand): TensorSample {
    const sample = new TensorSample(this.layout, this.layout.degree, integrand.degree);
    this.integrandToSample.set(integrand, sample);
    return sample;
  }

  /** No product of the conversion has more than (p + 1)^(2d) entries a stage. */
  private reserve(pairings: number): void {
    const { arena, degree, mesh } = this.layout;
    const entries = (degree / 2 + 1) ** (2 * mesh.dimension);
    this.work = {
      offset: arena.allocate(entries * ((6 + 2 * pairings) * this.stageCount + this.area)),
      pairings,
    };
  }
}
