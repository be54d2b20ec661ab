import type { Layout } from './layout.js';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { LocalMatrices } from './local-matrix.js';
import { LocalState } from './local-state.js';
import type { RuleVisitor } from './patches.js';
import { Batches } from './samples/batches.js';
import type { PlaceSample } from './samples/sample.js';
import type { SlabTerms, StageState } from './slab-terms.js';

import { TableMatrix } from './table-matrix.js';
import { MomentMatrices } from './tensor/moment-matrix.js';

/** Visits the rules of a piece, a link or a couple at a stage. */
export type Visit = (item: number, stage: number, addRule: RuleVisitor<CompiledIntegrand>) => void;

/** Integrates the Jacobian on the items of one layout, for slabs with as many stages and functions as its first. */
export class Integrator {
  private readonly matrices: LocalMatrices;
  private readonly batches: Batches<CompiledIntegrand>;
  private readonly value: LocalState;
  private readonly rate: LocalState;
  private states: readonly StageState[] = [];
  private step = Infinity;
  private stageCount = 0;
  private stage = 0;
  private tag = 0;

  constructor(layout: Layout, { stages }: SlabTerms) {
    this.matrices = new (layout.isTensor ? MomentMatrices : TableMatrix)(layout, stages);
    this.batches = new Batches(
      (integrand) => this.matrices.sampleOf(integrand),
      (integrand, sample) => this.addBatch(integrand, sample),
    );
    [this.value, this.rate] = [new LocalState(layout), new LocalState(layout)];
  }

  /** A nonlinear form needs the state at each stage. */
  start({ stages, step }: SlabTerms, states: readonly StageState[]): void {
    this.matrices.start(stages);
    this.batches.reset();
    this.states = states;
    this.step = step;
    this.stageCount = stages.length;
  }

  /** Hands on each item's matrix, which holds only during the call. */
  each(
    items: ArrayLike<number>,
    visit: Visit,
    use: (matrix: Float64Array, item: number) => void,
  ): void {
    for (let from = 0; from < items.length; from += this.matrices.count) {
      const count = Math.min(this.matrices.count, items.length - from);
      for (this.stage = 0; this.stage < this.stageCount; this.stage++) {
        for (this.tag = 0; this.tag < count; this.tag++)
          visit(items[from + this.tag], this.stage, this.addRule);
        this.batches.flush();
      }
      for (let tag = 0; tag < count; tag++) use(this.matrices.take(tag), items[from + tag]);
    }
  }

  private readonly addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
    if (integrand.terms.length > 0) this.batches.add(integrand, this.tag, places, rule);
  };

  private addBatch(integrand: CompiledIntegrand, sample: PlaceSample): void {
    const { value, rate, stage } = this;
    const { jacobian, uniform, layout } = integrand;
    // Moments need only one value of a constant, and kernels take a pair.
    const isConstant = uniform && layout.isTensor;
    sample.step = this.step;
    sample.seal();
    if (jacobian.usesFields) {
      value.gather(this.states[stage].value, sample);
      rate.gather(this.states[stage].rate, sample);
    }
    this.matrices.add(
      stage,
      integrand,
      jacobian.run(sample, value, rate, isConstant ? 2 : sample.count),
    );
  }
}
