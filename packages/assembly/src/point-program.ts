import { inputError, type Expression } from '@slabwise/core';
import { compile, variablesOf, type Kernel } from '@slabwise/expression';
import { partials } from './form/calculus.js';
import { COORDINATES, NORMALS, SPEED, symbolsOf, UNIFORMS } from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import { repairOrThrow } from './not-finite.js';
import type { Sample } from './sample.js';
import type { LocalState } from './state.js';

const GEOMETRY = [...COORDINATES, ...NORMALS, SPEED];

interface Input {
  readonly jet: Jet;
  readonly values: Float64Array;
  /** The same derivative of the initial formula, compiled when first needed. */
  readonly initial: () => PointProgram;
}

/** Evaluates formulas of the geometry and the fields at a sample's points. Results are finite. */
export class PointProgram {
  /** One array per formula. */
  readonly outputs: readonly Float64Array[];
  private readonly sample: Sample;
  private readonly kernel: Kernel;
  private readonly inputs: readonly Input[];
  private readonly varying: readonly Float64Array[];

  constructor(formulas: readonly Expression[], layout: Layout, sample: Sample) {
    const symbols = symbolsOf(formulas, 'trial');
    const varying = [...GEOMETRY, ...symbols.keys()];
    const unknown = formulas
      .flatMap((formula) => [...variablesOf(formula)])
      .find((name) => !varying.includes(name) && !UNIFORMS.includes(name));
    if (unknown) throw inputError(`a formula uses ${unknown}, which has no value there.`);
    this.sample = sample;
    this.kernel = compile(formulas, { varying, uniform: UNIFORMS });
    this.outputs = formulas.map(() => new Float64Array(layout.capacity));
    this.inputs = Array.from(symbols.values(), (symbol) => {
      const jet = layout.jetOf(symbol);
      let initial: PointProgram | undefined;
      return {
        jet,
        values: new Float64Array(layout.capacity),
        initial: () =>
          (initial ??= new PointProgram(
            [partials(jet.slot.initial, symbol.derivative)],
            layout,
            sample,
          )),
      };
    });
    this.varying = [
      ...sample.coordinates,
      ...sample.normals,
      sample.speeds,
      ...this.inputs.map((input) => input.values),
    ];
  }

  /** `value` gives the fields, and `rate` their derivatives in time. */
  run(value?: LocalState, rate?: LocalState): readonly Float64Array[] {
    const { sample, outputs } = this;
    for (const input of this.inputs) this.load(input, (input.jet.rate ? rate : value)!);
    this.kernel(sample.count, this.varying, sample.uniforms, outputs);
    if (!allFinite(outputs, sample.count))
      repairOrThrow(this.kernel, this.varying, sample, outputs);
    return outputs;
  }

  private load({ jet, values, initial }: Input, state: LocalState): void {
    const { count, tables } = this.sample;
    const { field, element, offset } = jet.slot;
    interpolate(
      tables[field],
      jet.row * count * element.size,
      element.size,
      state.nodal,
      offset,
      values,
      count,
    );
    if (state.initialWeight === 0) return;
    const [initialValues] = initial().run();
    for (let k = 0; k < count; k++) values[k] += state.initialWeight * initialValues[k];
  }
}

function interpolate(
  table: Float64Array,
  start: number,
  size: number,
  nodal: Float64Array,
  offset: number,
  out: Float64Array,
  count: number,
): void {
  for (let k = 0, at = start; k < count; k++) {
    let value = 0;
    for (let i = 0; i < size; i++) value += table[at++] * nodal[offset + i];
    out[k] = value;
  }
}

function allFinite(outputs: readonly Float64Array[], count: number): boolean {
  // Zero times a finite number is zero, and times anything else NaN.
  let zero = 0;
  for (const values of outputs) for (let k = 0; k < count; k++) zero += 0 * values[k];
  return zero === 0;
}
