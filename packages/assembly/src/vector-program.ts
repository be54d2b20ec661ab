import { formatNumber, formatPoint, inputError, type Requirement, type Warn } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import { highestOrder, symbolsOf } from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import type { ResidualTerm } from './linearise.js';
import type { LocalState } from './local-state.js';
import { PointProgram } from './point-program.js';
import type { Sample } from './samples/sample.js';
import { Samples } from './samples/samples.js';

/** Integrates coefficients against test functions, and checks requirements at the same points. */
export class VectorProgram {
  readonly layout: Layout;
  readonly samples: Samples;
  readonly isEmpty: boolean;
  private readonly tests: readonly Jet[];
  private readonly requirements: readonly Requirement[];
  /** Gives a coefficient for each test, then each requirement. */
  readonly program: PointProgram;

  constructor(
    allTerms: readonly ResidualTerm[],
    requirements: readonly Requirement[],
    layout: Layout,
    wholeDegree: number,
  ) {
    const terms = allTerms
      .filter((term) => !isZero(term.coefficient))
      .toSorted((a, b) => layout.jetOf(a.test).slot.index - layout.jetOf(b.test).slot.index);
    const formulas = [
      ...terms.map((term) => term.coefficient),
      ...requirements.map(({ holds }) => holds),
    ];
    const order = highestOrder([
      ...terms.map((term) => term.test),
      ...symbolsOf(formulas, 'trial').values(),
    ]);
    this.layout = layout;
    this.isEmpty = formulas.length === 0;
    this.samples = new Samples(layout, order, wholeDegree);
    this.tests = terms.map((term) => layout.jetOf(term.test));
    this.requirements = requirements;
    this.program = new PointProgram(formulas, layout);
  }

  /** The integrals over a loaded sample, as [node][cell]. They hold until the sample's next use. */
  integrate(
    sample: Sample,
    value: LocalState,
    rate: LocalState,
    warn: Warn,
  ): Float64Array | undefined {
    const { tests, requirements } = this;
    const outputs = this.program.run(sample, value, rate);
    for (let k = 0; k < requirements.length; k++) {
      const failing = this.layout.arena.kernels.findZero(outputs[tests.length + k], sample.count);
      if (failing >= 0) complain(requirements[k], sample, failing, warn);
    }
    return tests.length > 0 ? sample.test(tests, outputs) : undefined;
  }
}

function complain(
  { severity, message, path, holds: formula }: Requirement,
  sample: Sample,
  failing: number,
  warn: Warn,
): void {
  const [point, time] = [sample.point(failing), sample.uniforms[0]];
  const placed =
    formula.kind === 'constant'
      ? message
      : `at ${formatPoint(point)}, t = ${formatNumber(time)}, ${message}`;
  if (severity === 'error') throw inputError(placed, { path, point, time, code: 'equation' });
  warn(message, placed);
}
