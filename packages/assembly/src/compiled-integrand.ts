import { inputError, type Expression, type Requirement } from '@slabwise/core';
import { product, sum, variablesOf } from '@slabwise/expression';
import {
  COORDINATES,
  highestOrder,
  NORMALS,
  symbolsOf,
  symbolVariable,
  UNIFORMS,
} from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import { jacobianTerms, residualTerms, withoutSymbols } from './linearise.js';
import { PointProgram } from './point-program.js';
import { RuleSample } from './samples/rule-sample.js';
import { CellTables } from './samples/cell-tables.js';
import { VectorProgram } from './vector-program.js';

export interface MatrixTerm {
  readonly test: Jet;
  readonly trial: Jet;
}

/** The integrand of a linear residual at one site: load + Jacobian * fields. */
export class CompiledIntegrand {
  /** What is left when the fields are zero. It also checks the requirements. */
  readonly load: VectorProgram;
  /** The Jacobian applied to known fields. */
  readonly response: VectorProgram;
  /** Gives the coefficient of each of the terms. */
  readonly jacobian: PointProgram;
  readonly terms: readonly MatrixTerm[];
  /** Whether each coefficient varies within a cell, or along a face. */
  readonly varies: readonly boolean[];
  /** Has the derivatives that the Jacobian needs. */
  readonly sample: RuleSample;
  /** True if none does. */
  readonly uniform: boolean;
  readonly dependsOnPosition: boolean;

  constructor(integrand: Expression, requirements: readonly Requirement[], layout: Layout) {
    const residual = residualTerms(integrand);
    const jacobian = jacobianTerms(residual);
    const terms = jacobian
      .map(({ test, trial, coefficient }) => ({
        test: layout.jetOf(test),
        trial: layout.jetOf(trial),
        coefficient,
      }))
      .toSorted(compareTerms);
    const coefficients = terms.map((term) => term.coefficient);
    if (symbolsOf(coefficients, 'trial').size > 0)
      throw inputError('the weak form must be linear in its unknowns.');
    const constants = layout.sides === 2 ? [...UNIFORMS, ...NORMALS] : UNIFORMS;
    this.varies = coefficients.map((coefficient) =>
      [...variablesOf(coefficient)].some((name) => !constants.includes(name)),
    );
    this.uniform = !this.varies.includes(true);
    this.dependsOnPosition = coefficients.some((coefficient) =>
      COORDINATES.some((name) => variablesOf(coefficient).has(name)),
    );
    const degree = this.uniform ? layout.degree : layout.richDegree;
    const order = highestOrder(jacobian.flatMap((term) => [term.test, term.trial]));
    this.sample = new RuleSample(layout, new CellTables(layout, order, degree));
    this.terms = terms;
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

/** Terms between the same slots come together, in the order of the test's rows. */
function compareTerms(a: MatrixTerm, b: MatrixTerm): number {
  const rates = Number(a.trial.rate) - Number(b.trial.rate);
  return (
    a.test.slot.index - b.test.slot.index ||
    a.trial.slot.index - b.trial.slot.index ||
    rates ||
    a.test.row - b.test.row
  );
}
