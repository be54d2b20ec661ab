import { CellStatus, type Expression, type Integral, type Rule } from '@slabwise/core';
import { isZero, sum } from '@slabwise/expression';
import type { Instant, Place } from '@slabwise/fe-spaces';
import { ByMeasure } from './by-measure.js';
import { covers } from './form/measures.js';
import { highestOrder, symbolsOf } from './form/symbols.js';
import type { Layout } from './layout.js';
import { PointProgram } from './point-program.js';
import { Sample } from './sample.js';
import { LocalState, type State } from './state.js';

export interface Evaluator {
  readonly sample: Sample;
  readonly program: PointProgram;
}

export function createEvaluator(formulas: readonly Expression[], layout: Layout): Evaluator {
  const sample = new Sample(
    layout,
    highestOrder(symbolsOf(formulas, 'trial').values()),
    layout.richDegree,
  );
  return { sample, program: new PointProgram(formulas, layout, sample) };
}

/** Visits every part of the domain. */
export function forEachPlace(instant: Instant, visit: (place: Place) => void): void {
  const { cut } = instant;
  for (let cell = 0; cell < cut.status.length; cell++) {
    if (cut.status[cell] === CellStatus.exterior) continue;
    const partCount = cut.parts(cell).length;
    for (let part = 0; part < partCount; part++) visit({ instant, cell, part });
  }
}

/** Numbers that depend on the fields at an instant, each a sum of integrals. */
export class Functionals {
  private readonly count: number;
  private readonly evaluators: ByMeasure<Evaluator | undefined>;
  private readonly local: LocalState;

  constructor(functionals: readonly (readonly Integral[])[], layout: Layout) {
    this.count = functionals.length;
    this.local = new LocalState(layout);
    this.evaluators = new ByMeasure((names) => {
      const formulas = functionals.map((integrals) =>
        sum(
          ...integrals
            .filter(({ measure }) => covers(measure, names))
            .map(({ integrand }) => integrand),
        ),
      );
      return formulas.every((formula) => isZero(formula))
        ? undefined
        : createEvaluator(formulas, layout);
    });
  }

  evaluate(instant: Instant, state: State): Float64Array {
    const totals = new Float64Array(this.count);
    if (this.count === 0) return totals;
    let current: Evaluator;
    const addBatch = (): void => {
      const outputs = current.program.run(this.local);
      for (let k = 0; k < totals.length; k++) totals[k] += weightedSum(current.sample, outputs[k]);
    };
    const addRule = (
      evaluator: Evaluator | undefined,
      place: Place,
      rule: Rule | undefined,
    ): void => {
      if (!evaluator) return;
      current = evaluator;
      evaluator.sample.forEachBatch(place, rule, addBatch);
    };
    forEachPlace(instant, (place) => {
      const part = instant.cut.parts(place.cell)[place.part];
      this.local.gather(state, place);
      addRule(this.evaluators.cells, place, part.rule);
      for (const rule of part.boundaries)
        addRule(this.evaluators.boundary(rule.names), place, rule);
    });
    return totals;
  }
}

function weightedSum({ count, weights }: Sample, values: Float64Array): number {
  let total = 0;
  for (let k = 0; k < count; k++) total += weights[k] * values[k];
  return total;
}
