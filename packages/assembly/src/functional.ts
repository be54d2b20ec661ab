import type { Expression } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import type { Instant } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import { bulkSites, splitBulk, valueAt, type BulkSite } from './bulk.js';
import { buildSites, type Sites } from './by-site.js';
import { integrandAt, type NamedIntegral } from './form/measures.js';
import { highestOrder, symbolsOf } from './form/symbols.js';
import type { Layout } from './layout.js';
import { LocalState } from './local-state.js';
import { visitCell, visitContact, type RuleVisitor } from './patches.js';
import { interfacePatches } from './interface.js';
import { instantOf, type Phases } from './phases.js';
import { activeCells } from './places.js';
import { PointProgram } from './point-program.js';
import type { Sample } from './samples/sample.js';
import { Batches } from './samples/batches.js';
import { Samples } from './samples/samples.js';
import { collapse, type State } from './state.js';

export interface Evaluator {
  readonly samples: Samples;
  readonly program: PointProgram;
  readonly local: LocalState;
}

export function createEvaluator(formulas: readonly Expression[], layout: Layout): Evaluator {
  const order = highestOrder(symbolsOf(formulas, 'trial').values());
  return {
    samples: new Samples(layout, order, layout.richDegree),
    program: new PointProgram(formulas, layout),
    local: new LocalState(layout),
  };
}

/** Numbers that depend on the fields at an instant, each a sum of integrals. */
export class Functionals {
  private readonly count: number;
  private readonly sites: Sites<Evaluator>;
  private readonly layouts: readonly Layout[];

  constructor(functionals: readonly (readonly NamedIntegral[])[], layout: Layout) {
    this.count = functionals.length;
    this.layouts = layout.byPhase;
    this.sites = buildSites(layout, functionals.flat(), (site, own) => {
      const formulas = functionals.map((integrals) => integrandAt(integrals, site));
      return formulas.every((formula) => isZero(formula))
        ? undefined
        : createEvaluator(formulas, own);
    });
  }

  /** `step` is the value of tau. With `keeps`, only those parts count. */
  evaluate(
    phases: Phases,
    state: State,
    step = Infinity,
    keeps?: (place: Place) => boolean,
  ): Float64Array {
    const totals = new Float64Array(this.count);
    if (this.count === 0) return totals;
    const fields = collapse(state);
    const batches = new Batches<Evaluator>(
      (evaluator) => evaluator.samples.rule,
      (evaluator, sample) => {
        sample.step = step;
        sample.seal();
        evaluator.local.gather(fields, sample);
        addIntegrals(evaluator, sample, totals);
      },
    );
    const addRule: RuleVisitor<Evaluator> = (evaluator, places, rule) => {
      if (!keeps || places.some(keeps)) batches.add(evaluator, 0, places, rule);
    };

    this.sites.phases.forEach((evaluators, phase) => {
      const instant = instantOf(phases, phase);
      const layout = this.layouts[phase];
      const active = activeCells(instant);
      const { bulk, rest } = splitBulk(layout, [instant.cut], active);
      for (let k = 0; k < rest.length; k++)
        visitCell(instant, active[rest[k]], evaluators, addRule);
      layout.scratch.clear();
      for (const { cells, wall } of bulkSites(bulk)) {
        const evaluator = valueAt(evaluators, wall);
        if (!evaluator) continue;
        const kept = keeps ? cells.filter((cell) => keeps({ instant, cell, part: 0 })) : cells;
        evaluator.samples.bulk.step = step;
        addBulk(evaluator, instant, fields, { cells: kept, wall }, totals);
      }
      if (evaluators.faces) visitFaces(instant, active, evaluators.faces, addRule);
    });
    for (const { places, rule } of this.sites.interface ? interfacePatches(phases) : [])
      addRule(this.sites.interface!, places, rule);
    batches.flush();
    return totals;
  }
}

function visitFaces(
  instant: Instant,
  cells: Int32Array,
  evaluator: Evaluator,
  visit: RuleVisitor<Evaluator>,
): void {
  const { cut } = instant;
  for (const cell of cells) {
    for (let face = 0; face < cut.mesh.faceCount; face++) {
      if (cut.mesh.neighbour(cell, face) < cell) continue;
      for (const contact of cut.contacts(cell, face))
        visitContact(instant, cell, face, contact, evaluator, visit);
    }
  }
}

function addBulk(
  evaluator: Evaluator,
  instant: Instant,
  state: State,
  { cells, wall }: Omit<BulkSite, 'items'>,
  totals: Float64Array,
): void {
  const sample = evaluator.samples.bulk;
  sample.time = instant.time;
  for (let from = 0; from < cells.length; from += sample.width) {
    sample.load(cells, from, wall);
    evaluator.local.gatherWhole(state, instant, sample);
    addIntegrals(evaluator, sample, totals);
  }
}

function addIntegrals({ program, local }: Evaluator, sample: Sample, totals: Float64Array): void {
  const outputs = program.run(sample, local);
  for (let k = 0; k < totals.length; k++) totals[k] += sample.integrate(outputs[k]);
}
