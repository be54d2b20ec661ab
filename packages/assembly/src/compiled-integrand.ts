import { inputError, type Expression, type Requirement } from '@slabwise/core';
import { product, sum, variablesOf } from '@slabwise/expression';
import { highestOrder, NORMALS, symbolsOf, symbolVariable, UNIFORMS } from './form/symbols.js';
import type { Layout, Slot } from './layout.js';
import { jacobianTerms, residualTerms, withoutSymbols, type JacobianTerm } from './linearise.js';
import { PointProgram } from './point-program.js';
import { RuleSample } from './samples/rule-sample.js';
import { CellTables } from './samples/cell-tables.js';
import { VectorProgram } from './vector-program.js';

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

/** The integrand of a linear residual at one site: load + Jacobian * fields. */
export class CompiledIntegrand {
  /** What is left when the fields are zero. It also checks the requirements. */
  readonly load: VectorProgram;
  /** The Jacobian applied to known fields. */
  readonly response: VectorProgram;
  readonly jacobian: PointProgram;
  readonly blocks: readonly JacobianBlock[];
  /** Has the derivatives that the Jacobian needs. */
  readonly sample: RuleSample;
  /** True if the Jacobian's coefficients do not vary within a cell, or along a face. */
  readonly uniform: boolean;

  constructor(integrand: Expression, requirements: readonly Requirement[], layout: Layout) {
    const residual = residualTerms(integrand);
    const jacobian = jacobianTerms(residual);
    const coefficients = jacobian.map((term) => term.coefficient);
    if (symbolsOf(coefficients, 'trial').size > 0)
      throw inputError('the weak form must be linear in its unknowns.');
    const constants = layout.sides === 2 ? [...UNIFORMS, ...NORMALS] : UNIFORMS;
    this.uniform = coefficients.every((coefficient) =>
      [...variablesOf(coefficient)].every((name) => constants.includes(name)),
    );
    const degree = this.uniform ? layout.degree : layout.richDegree;
    const order = highestOrder(jacobian.flatMap((term) => [term.test, term.trial]));
    this.sample = new RuleSample(layout, new CellTables(layout, order, degree));
    this.blocks = groupBlocks(jacobian, layout);
    this.jacobian = new PointProgram(coefficients, layout);

    const loads = residual.map(({ test, coefficient }) => ({
      test,
      coefficient: withoutSymbols(coefficient, 'trial'),
    }));
    const responses = residual.map(({ test }) => ({
      test,
      coefficient: sum(
        ...jacobian
          .filter((term) => term.test === test)
          .map((term) => product(term.coefficient, symbolVariable(term.trial))),
      ),
    }));
    this.load = new VectorProgram(loads, requirements, layout, degree);
    this.response = new VectorProgram(responses, [], layout, degree);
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
