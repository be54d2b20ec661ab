import type { Expression } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import type { Instant } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import { buildSites, type Sites } from './by-site.js';
import { integrandAt, type NamedIntegral } from './form/measures.js';
import { highestOrder, symbolsOf } from './form/symbols.js';
import type { Layout } from './layout.js';
import { isBulk, visitContact, visitPart, type RuleVisitor } from './patches.js';
import { interfacePatches } from './interface.js';
import { instantOf, type Phases } from './phases.js';
import { activeCells, placesOf } from './places.js';
import { PointProgram } from './point-program.js';
import type { Sample } from './samples/sample.js';
import { Samples, splitBulk } from './samples/samples.js';
import { LocalState, type State } from './state.js';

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

  constructor(functionals: readonly (readonly NamedIntegral[])[], layout: Layout) {
    this.count = functionals.length;
    this.sites = buildSites(layout, (site, own) => {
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
    const addRule: RuleVisitor<Evaluator> = (evaluator, places, rule) => {
      if (keeps && !places.some(keeps)) return;
      evaluator.local.gather(state, places);
      const sample = evaluator.samples.rule;
      sample.step = step;
      for (let from = 0; sample.load(places, rule, from); from += sample.count)
        addIntegrals(evaluator, sample, totals);
    };

    this.sites.phases.forEach((evaluators, phase) => {
      const instant = instantOf(phases, phase);
      const active = activeCells(instant);
      const { bulk, rest } = splitBulk(instant.cut.mesh, active, (cell) =>
        isBulk(instant, cell) ? cell : -1,
      );
      for (const cell of rest)
        for (const place of placesOf(instant, cell)) visitPart(place, evaluators, addRule);
      for (const cells of evaluators.cells ? bulk : []) {
        const kept = keeps ? cells.filter((cell) => keeps({ instant, cell, part: 0 })) : cells;
        evaluators.cells!.samples.bulk.step = step;
        addBulk(evaluators.cells!, instant, state, kept, totals);
      }
      if (evaluators.faces) visitFaces(instant, active, evaluators.faces, addRule);
    });
    for (const { places, rule } of this.sites.interface ? interfacePatches(phases) : [])
      addRule(this.sites.interface!, places, rule);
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
  cells: Int32Array,
  totals: Float64Array,
): void {
  const sample = evaluator.samples.bulk;
  sample.time = instant.time;
  for (let from = 0; from < cells.length; from += sample.width) {
    const batch = cells.subarray(from, from + sample.width);
    sample.load(batch);
    evaluator.local.gatherWhole(state, instant, batch);
    addIntegrals(evaluator, sample, totals);
  }
}

function addIntegrals({ program, local }: Evaluator, sample: Sample, totals: Float64Array): void {
  const outputs = program.run(sample, local);
  for (let k = 0; k < totals.length; k++) totals[k] += sample.integrate(outputs[k]);
}
