import { inputError, type Expression } from '@slabwise/core';
import { compile, variablesOf, type Kernel } from '@slabwise/expression';
import { partials } from './form/calculus.js';
import { COORDINATES, NORMALS, SPEED, symbolsOf, UNIFORMS } from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import { repairOrThrow } from './not-finite.js';
import type { Sample } from './samples/sample.js';
import { addScaled, type LocalState } from './state.js';
import { splitTimeless } from './timeless.js';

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
  readonly usesPosition: boolean;
  private readonly kernel: Kernel;
  /** Gives the values that need no new evaluation while a sample keeps its points. */
  private readonly timeless?: { readonly kernel: Kernel; readonly values: Float64Array[] };
  private readonly whole: () => Kernel;
  private lastPoints: object | undefined = undefined;
  private readonly inputs: readonly Input[];
  private readonly sampleToVarying = new Map<Sample, Float64Array[]>();

  constructor(formulas: readonly Expression[], layout: Layout) {
    const symbols = symbolsOf(formulas, 'trial');
    const varying = [...GEOMETRY, ...symbols.keys()];
    const unknown = formulas
      .flatMap((formula) => [...variablesOf(formula)])
      .find((name) => !varying.includes(name) && !UNIFORMS.includes(name));
    if (unknown) throw inputError(`a formula uses ${unknown}, which has no value there.`);
    const { rest, nameToPart } = splitTimeless(formulas);
    const inputs = { varying, uniform: UNIFORMS };
    let whole: Kernel | undefined;
    this.whole = () => (whole ??= compile(formulas, inputs));
    this.kernel = compile(rest, { ...inputs, varying: [...varying, ...nameToPart.keys()] });
    if (nameToPart.size > 0) {
      const values = Array.from(nameToPart, () => new Float64Array(layout.capacity));
      this.timeless = { kernel: compile([...nameToPart.values()], inputs), values };
    }
    this.usesPosition = formulas.some((formula) =>
      COORDINATES.some((name) => variablesOf(formula).has(name)),
    );
    this.outputs = formulas.map(() => new Float64Array(layout.capacity));
    this.inputs = Array.from(symbols.values(), (symbol) => {
      const jet = layout.jetOf(symbol);
      let initial: PointProgram | undefined;
      return {
        jet,
        values: new Float64Array(layout.capacity),
        initial: () =>
          (initial ??= new PointProgram([partials(jet.slot.initial, symbol.derivative)], layout)),
      };
    });
  }

  get usesFields(): boolean {
    return this.inputs.length > 0;
  }

  /** `value` gives the fields, and `rate` their derivatives in time. It takes the first `count` points. */
  run(
    sample: Sample,
    value?: LocalState,
    rate?: LocalState,
    count = sample.count,
  ): readonly Float64Array[] {
    const { outputs } = this;
    const varying = this.sampleToVarying.get(sample) ?? this.bind(sample);
    for (const input of this.inputs) load(input, sample, (input.jet.rate ? rate : value)!);
    if (sample.points !== this.lastPoints)
      this.timeless?.kernel(count, varying, sample.uniforms, this.timeless.values);
    this.lastPoints = sample.points;
    if (!this.kernel(count, varying, sample.uniforms, outputs))
      repairOrThrow(this.whole(), varying, sample, outputs, count);
    return outputs;
  }

  private bind(sample: Sample): Float64Array[] {
    const varying = [
      ...sample.coordinates,
      ...sample.normals,
      sample.speeds,
      ...this.inputs.map((input) => input.values),
      ...(this.timeless?.values ?? []),
    ];
    this.sampleToVarying.set(sample, varying);
    return varying;
  }
}

function load({ jet, values, initial }: Input, sample: Sample, state: LocalState): void {
  sample.interpolate(jet, state.nodal, values);
  if (state.initialWeight === 0) return;
  const [initialValues] = initial().run(sample);
  addScaled(values, state.initialWeight, initialValues, sample.count);
}
