import type { Expression } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import { createEvaluator, type Evaluator } from './functional.js';
import type { Layout } from './layout.js';
import type { State } from './state.js';

/** Evaluates formulas of the fields at chosen points. */
export class PointValues {
  private readonly evaluator: Evaluator;
  private readonly layout: Layout;

  constructor(formulas: readonly Expression[], layout: Layout) {
    this.evaluator = createEvaluator(formulas, layout);
    this.layout = layout;
  }

  /** At points of a place, as [point][formula]. */
  evaluate(state: State, place: Place, points: Float64Array, step = Infinity): number[] {
    const { samples, program, local } = this.evaluator;
    const sample = samples.rule;
    const values: number[] = [];
    sample.step = step;
    const rule = { points, weights: new Float64Array(points.length / this.layout.mesh.dimension) };
    for (let from = 0, taken = 0; from < rule.weights.length; from += taken) {
      sample.clear();
      taken = sample.add(0, [place], rule, from);
      sample.seal();
      local.gather(state, sample);
      const outputs = program.run(sample, local);
      for (let k = 0; k < taken; k++)
        for (const output of outputs) values.push(this.layout.arena.values[output + k]);
    }
    return values;
  }
}
