import type { Penalty } from '@slabwise/core';
import { VectorSum } from '@slabwise/sparse/internal';
import { valueAt, type BulkSite } from './bulk.js';
import type { CompiledIntegrand, VectorKind } from './compiled-integrand.js';
import { totalCouplings } from './couplings.js';
import type { Layout } from './layout.js';
import { LocalStates } from './local-state.js';
import { visitCell, visitLink, type RuleVisitor } from './patches.js';
import { Batches } from './samples/batches.js';
import type { PlaceSample } from './samples/sample.js';
import type { PhaseTerms, SlabTerms, StageState } from './slab-terms.js';

import type { VectorProgram } from './vector-program.js';

/** A stage's share of a right-hand side. */
export interface VectorTerm extends StageState {
  readonly stage: number;
  readonly kind: VectorKind;
}

export interface VectorExtras {
  /** Is added to the result. */
  readonly base?: Float64Array;
  /** The values of the unknown functions, whose penalties then count among the terms. */
  readonly extended?: readonly Float64Array[];
}

/** Assembles right-hand sides, in a workspace that it keeps from one to the next. */
export class VectorAssembly {
  private readonly locals = new LocalStates();
  private readonly sum = new VectorSum();
  private readonly room: number;
  private readonly batches = new Batches<VectorProgram>(
    (vector) => vector.samples.rule,
    (vector, sample) => this.addBatch(vector, sample),
  );

  // What is being integrated.
  private slab!: SlabTerms;
  private terms: readonly VectorTerm[] = [];
  /** The terms that share the rules now being visited, and the one whose instant and kind stand for all. */
  private chosen: readonly number[] = [];
  private lead!: VectorTerm;
  private group = 0;

  constructor(layout: Layout) {
    this.room = (layout.interface ?? layout).size * layout.capacity;
  }

  /** Minus the sum of some terms, tested with the slab's free functions. */
  assemble(
    slab: SlabTerms,
    terms: readonly VectorTerm[],
    { base, extended = [] }: VectorExtras = {},
  ): Float64Array {
    const { unknowns, stages } = slab;
    const blockSize = stages[0].test.length;
    this.sum.start(
      unknowns.constraints,
      unknowns.groups,
      terms.length + extended.length,
      this.room,
    );
    this.batches.reset();
    this.slab = slab;
    this.terms = terms;
    for (const phase of slab.phases) {
      phase.layout.scratch.clear();
      for (const site of phase.pieces.sites) this.addBulk(phase, site);
      for (const rateOnly of [true, false]) {
        this.choose(
          [...terms.keys()].filter((term) => !!stages[terms[term].stage].rateOnly === rateOnly),
        );
        if (this.chosen.length > 0) this.addPieces(phase, phase.pieces.still);
        this.batches.flush();
      }
    }
    for (const term of terms.keys()) {
      this.choose([term]);
      for (const phase of slab.phases) {
        this.addPieces(phase, phase.pieces.moving);
        this.addLinks(phase);
      }
      this.addCouples();
      this.batches.flush();
    }
    const weights = terms.map(({ stage }) => stages[stage].test);
    extended.forEach((values, block) => {
      const { valueCoupling } = totalCouplings(stages);
      const out = this.sum.term(terms.length + block);
      for (const penalty of unknowns.penalties) addPenalty(out, penalty, values);
      weights.push(extended.map((_, row) => valueCoupling[row * blockSize + block]));
    });
    return this.sum.finish(
      weights.map((list) => list.map((weight) => -weight)),
      blockSize,
      base,
    );
  }

  /** All terms take their turn on each batch of cells, which then has its points found once. */
  private addBulk(
    { layout, stages, firstGroup }: PhaseTerms,
    { items, cells, wall }: BulkSite,
  ): void {
    const vectors = this.terms.map(({ stage, kind }) =>
      valueAt(stages[stage].integrands, wall)?.vector(kind),
    );
    const { value, rate } = this.locals.on(layout);

    for (const vector of new Set(vectors)) {
      if (!vector || vector.isEmpty) continue;
      const sample = vector.samples.bulk;
      const placed =
        vector.program.usesPosition ||
        this.terms.some((term) => term.value.initialWeight !== 0 || term.rate.initialWeight !== 0);
      sample.step = this.slab.step;
      for (let from = 0; from < cells.length; from += sample.width) {
        const batch = items.subarray(from, from + sample.load(cells, from, wall, placed));
        this.terms.forEach((term, index) => {
          if (vectors[index] !== vector) return;
          const { instant } = stages[term.stage];
          sample.time = instant.time;
          if (vector.program.usesFields) value.gatherWhole(term.value, instant, sample);
          if (vector.program.usesFields) rate.gatherWhole(term.rate, instant, sample);
          const tested = vector.integrate(sample, value, rate, this.slab.warn);
          if (tested) this.sum.add(index, tested, batch, firstGroup);
        });
      }
    }
  }

  private choose(chosen: readonly number[]): void {
    const terms = chosen.map((term) => this.terms[term]);
    this.chosen = chosen;
    this.lead = terms.find(({ kind }) => kind === 'watchedLoad') ?? terms[0];
  }

  private addPieces({ slabMesh, stages, firstGroup }: PhaseTerms, pieces: Int32Array): void {
    const { instant, integrands } = stages[this.lead.stage];
    for (let k = 0; k < pieces.length; k++) {
      this.group = firstGroup + pieces[k];
      visitCell(
        instant,
        slabMesh.pieceToCell[pieces[k]],
        integrands,
        this.addRule,
        slabMesh,
        pieces[k],
      );
    }
  }

  private addLinks({ slabMesh, stages, firstGroup, linkCount }: PhaseTerms): void {
    const { stage, kind } = this.lead;
    const { instant, integrands } = stages[stage];
    if (!integrands.faces || integrands.faces.vector(kind).isEmpty) return;
    for (let link = 0; link < linkCount; link++) {
      this.group = firstGroup + slabMesh.pieceCount + link;
      visitLink(slabMesh, link, instant, integrands, this.addRule);
    }
  }

  private addCouples(): void {
    const { unknowns, phases, stages, onInterface } = this.slab;
    const { stage } = this.lead;
    const integrand = onInterface[stage];
    if (!integrand) return;
    const first = unknowns.firstGroup(phases.length);
    unknowns.couples!.forEach(({ timeToPatches }, couple) => {
      this.group = first + couple;
      for (const { places, rule } of timeToPatches.get(stages[stage].time) ?? [])
        this.addRule(integrand, places, rule);
    });
  }

  private readonly addRule: RuleVisitor<CompiledIntegrand> = (integrand, places, rule) => {
    const vector = integrand.vector(this.lead.kind);
    if (!vector.isEmpty) this.batches.add(vector, this.group, places, rule);
  };

  private addBatch(vector: VectorProgram, sample: PlaceSample): void {
    const { value, rate } = this.locals.on(vector.layout);
    sample.step = this.slab.step;
    sample.seal();
    for (const index of this.chosen) {
      const term = this.terms[index];
      sample.time = this.slab.stages[term.stage].time;
      if (vector.program.usesFields) {
        value.gather(term.value, sample);
        rate.gather(term.rate, sample);
      }
      const tested = vector.integrate(sample, value, rate, this.slab.warn);
      if (tested) this.sum.add(index, tested, sample.tags.subarray(0, sample.width), 0);
    }
  }
}

function addPenalty(
  out: Float64Array,
  { dofs, matrix, scale }: Penalty,
  values: Float64Array,
): void {
  for (let i = 0, at = 0; i < dofs.length; i++) {
    let sum = 0;
    for (let j = 0; j < dofs.length; j++) sum += matrix[at++] * values[dofs[j]];
    out[dofs[i]] += scale * sum;
  }
}
