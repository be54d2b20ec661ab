import type { Expression, Requirement } from '@slabwise/core';
import { product, sum, variablesOf } from '@slabwise/expression';
import { highestOrder, NORMALS, symbolsOf, symbolVariable, UNIFORMS } from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import {
  jacobianTerms,
  residualTerms,
  withoutSymbols,
  type JacobianTerm,
  type ResidualTerm,
} from './linearise.js';
import { PointProgram } from './point-program.js';
import { BulkSample } from './samples/bulk-sample.js';
import { CellTables } from './samples/cell-tables.js';
import { RuleSample } from './samples/rule-sample.js';
import { VectorProgram } from './vector-program.js';

export interface MatrixTerm {
  readonly test: Jet;
  readonly trial: Jet;
  readonly coefficient: Expression;
}

/**
 * A linear residual is its `load` plus its `response` to the fields. The load checks for errors in the
 * data, and if it is watched for warnings too. A nonlinear one is taken whole, and has `checks` for its solution.
 */
export type VectorKind = 'load' | 'watchedLoad' | 'response' | 'residual' | 'checks';

/** The integrand of a residual at one site, with its Jacobian. */
export class CompiledIntegrand {
  readonly layout: Layout;
  /** Gives the coefficient of each of the terms. */
  readonly jacobian: PointProgram;
  readonly terms: readonly MatrixTerm[];
  /** Whether each coefficient varies within a cell, or along a face. */
  readonly varies: readonly boolean[];
  /** True if none does. */
  readonly uniform: boolean;
  /** Through the coordinates, or through the fields. */
  readonly dependsOnPosition: boolean;
  private readonly residual: readonly ResidualTerm[];
  private readonly derivatives: readonly JacobianTerm[];
  private readonly requirements: readonly Requirement[];
  /** Of the rule on a whole cell. */
  readonly degree: number;
  private readonly kindToVector: Partial<Record<VectorKind, VectorProgram>> = {};
  private ownTables: CellTables | undefined = undefined;
  private ownSample: RuleSample | undefined = undefined;
  private ownBulkSample: BulkSample | undefined = undefined;

  constructor(integrand: Expression, requirements: readonly Requirement[], layout: Layout) {
    this.layout = layout;
    this.requirements = requirements;
    this.residual = residualTerms(integrand);
    this.derivatives = jacobianTerms(this.residual);
    const terms = this.derivatives
      .map(({ test, trial, coefficient }) => ({
        test: layout.jetOf(test),
        trial: layout.jetOf(trial),
        coefficient,
      }))
      .toSorted(compareTerms);
    const coefficients = terms.map((term) => term.coefficient);
    const constants = layout.isFace ? [...UNIFORMS, ...NORMALS] : UNIFORMS;
    this.varies = coefficients.map((coefficient) =>
      [...variablesOf(coefficient)].some((name) => !constants.includes(name)),
    );
    this.uniform = !this.varies.includes(true);
    this.terms = terms;
    this.jacobian = new PointProgram(coefficients, layout);
    this.dependsOnPosition = this.jacobian.usesFields || this.jacobian.usesPosition;
    this.degree = this.uniform ? layout.degree : layout.richDegree;
  }

  /** These have the derivatives that the Jacobian needs, as have the two samples. */
  get tables(): CellTables {
    if (this.ownTables) return this.ownTables;
    const order = highestOrder(
      this.derivatives.flatMap(({ test, trial, coefficient }) => [
        test,
        trial,
        ...symbolsOf([coefficient], 'trial').values(),
      ]),
    );
    return (this.ownTables = new CellTables(this.layout, order, this.degree));
  }

  get sample(): RuleSample {
    return (this.ownSample ??= new RuleSample(this.layout, this.tables));
  }

  get bulkSample(): BulkSample {
    return (this.ownBulkSample ??= new BulkSample(this.layout, this.tables));
  }

  vector(kind: VectorKind): VectorProgram {
    return (this.kindToVector[kind] ??= this.compileVector(kind));
  }

  private compileVector(kind: VectorKind): VectorProgram {
    const errors = this.requirements.filter(({ severity }) => severity === 'error');
    if (kind === 'watchedLoad' && errors.length === this.requirements.length)
      return this.vector('load');
    const checked = {
      load: errors,
      watchedLoad: this.requirements,
      checks: this.requirements,
      response: [],
      residual: [],
    };
    const terms = kind === 'checks' ? [] : this.residual.map((term) => this.share(kind, term));
    return new VectorProgram(terms, checked[kind], this.layout, this.degree);
  }

  private share(kind: VectorKind, { test, coefficient }: ResidualTerm): ResidualTerm {
    if (kind === 'residual') return { test, coefficient };
    if (kind !== 'response') return { test, coefficient: withoutSymbols(coefficient, 'trial') };
    const own = this.derivatives.filter((term) => term.test === test);
    return {
      test,
      coefficient: sum(...own.map((term) => product(term.coefficient, symbolVariable(term.trial)))),
    };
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
