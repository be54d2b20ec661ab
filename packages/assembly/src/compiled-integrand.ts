import {
  formatNumber,
  formatPoint,
  inputError,
  type Expression,
  type Requirement,
  type Warn,
} from '@slabwise/core';
import { isZero, variablesOf } from '@slabwise/expression';
import { highestOrder, symbolsOf, UNIFORMS } from './form/symbols.js';
import type { Jet, Layout, Slot } from './layout.js';
import { jacobianTerms, residualTerms, withoutSymbols, type JacobianTerm } from './linearise.js';
import { PointProgram } from './point-program.js';
import { Sample } from './sample.js';
import type { LocalState } from './state.js';

/** The Jacobian's terms between two slots, for either the value or the rate of the trial function. */
export interface JacobianBlock {
  readonly test: Slot;
  readonly trial: Slot;
  readonly rate: boolean;
  /** Rows of the tables, and the output of the Jacobian's program that multiplies them. */
  readonly terms: {
    readonly testRow: number;
    readonly trialRow: number;
    readonly output: number;
  }[];
}

interface Residual {
  readonly tests: readonly Jet[];
  /** Gives a coefficient for each test, then each requirement. */
  readonly program: PointProgram;
}

/** The integrand of a residual on one measure, ready to evaluate. */
export class CompiledIntegrand {
  readonly sample: Sample;
  readonly blocks: readonly JacobianBlock[];
  readonly jacobian: PointProgram;
  /** True if the Jacobian is the same on all whole cells of one form. */
  readonly uniform: boolean;
  private readonly general: Residual;
  /** The shorter residual that is left when the fields are zero. */
  private readonly atRest: Residual;
  private readonly requirements: readonly Requirement[];

  constructor(integrand: Expression, requirements: readonly Requirement[], layout: Layout) {
    const residual = residualTerms(integrand);
    const jacobian = jacobianTerms(residual);
    const coefficients = jacobian.map((term) => term.coefficient);
    if (symbolsOf(coefficients, 'trial').size > 0)
      throw inputError('the weak form must be linear in its unknowns.');
    this.uniform = coefficients.every((coefficient) =>
      [...variablesOf(coefficient)].every((name) => UNIFORMS.includes(name)),
    );
    const order = highestOrder(
      jacobian.flatMap((term) => [term.test, term.trial]).concat(residual.map((term) => term.test)),
    );
    this.sample = new Sample(layout, order, this.uniform ? layout.degree : layout.richDegree);
    this.blocks = groupBlocks(jacobian, layout);
    this.jacobian = new PointProgram(coefficients, layout, this.sample);
    this.requirements = requirements;

    const compileResidual = (simplify: (coefficient: Expression) => Expression): Residual => {
      const terms = residual
        .map((term) => ({ ...term, coefficient: simplify(term.coefficient) }))
        .filter((term) => !isZero(term.coefficient));
      const formulas = [
        ...terms.map((term) => term.coefficient),
        ...requirements.map(({ holds }) => simplify(holds)),
      ];
      return {
        tests: terms.map((term) => layout.jetOf(term.test)),
        program: new PointProgram(formulas, layout, this.sample),
      };
    };
    this.general = compileResidual((coefficient) => coefficient);
    this.atRest = compileResidual((coefficient) => withoutSymbols(coefficient, 'trial'));
  }

  /** Adds the residual on the loaded sample to `out`. Without states the fields are zero. */
  addResidual(
    value: LocalState | undefined,
    rate: LocalState | undefined,
    out: Float64Array,
    warn: Warn,
  ): void {
    const { tests, program } = value ? this.general : this.atRest;
    if (program.outputs.length === 0) return;
    const outputs = program.run(value, rate);
    for (let k = 0; k < tests.length; k++) addTested(this.sample, tests[k], outputs[k], out);
    for (let k = 0; k < this.requirements.length; k++)
      this.check(this.requirements[k], outputs[tests.length + k], warn);
  }

  private check({ severity, message, path }: Requirement, holds: Float64Array, warn: Warn): void {
    let failing = 0;
    while (failing < this.sample.count && holds[failing] !== 0) failing++;
    if (failing === this.sample.count) return;
    const [point, time] = [this.sample.point(failing), this.sample.uniforms[0]];
    const placed = `at ${formatPoint(point)}, t = ${formatNumber(time)}, ${message}`;
    if (severity === 'error') throw inputError(placed, { path, point, time, code: 'equation' });
    warn(message, placed);
  }
}

function addTested(
  { count, weights, tables }: Sample,
  { slot, row }: Jet,
  coefficients: Float64Array,
  out: Float64Array,
): void {
  const { size } = slot.element;
  const { offset } = slot;
  const table = tables[slot.field];
  for (let k = 0, at = row * count * size; k < count; k++) {
    const factor = weights[k] * coefficients[k];
    for (let i = 0; i < size; i++) out[offset + i] += factor * table[at++];
  }
}

function groupBlocks(terms: readonly JacobianTerm[], layout: Layout): JacobianBlock[] {
  const keyToBlock = new Map<string, JacobianBlock>();
  terms.forEach((term, output) => {
    const [test, trial] = [layout.jetOf(term.test), layout.jetOf(term.trial)];
    const key = [test.slot.index, trial.slot.index, trial.rate].join();
    const block = keyToBlock.get(key) ?? {
      test: test.slot,
      trial: trial.slot,
      rate: trial.rate,
      terms: [],
    };
    block.terms.push({ testRow: test.row, trialRow: trial.row, output });
    keyToBlock.set(key, block);
  });
  for (const block of keyToBlock.values()) block.terms.sort((a, b) => a.testRow - b.testRow);
  return [...keyToBlock.values()];
}
