import { inputError, type Expression } from '@slabwise/core';
import { compile, variablesOf, type Kernel } from '@slabwise/expression';
import { partials } from './form/calculus.js';
import { COORDINATES, NORMALS, SPEED, symbolsOf, UNIFORMS } from './form/symbols.js';
import type { Jet, Layout } from './layout.js';
import { LineKernel, type Binding } from './line-kernel.js';
import type { LocalState } from './local-state.js';
import { repairOrThrow } from './not-finite.js';
import type { Sample } from './samples/sample.js';
import { splitTimeless } from './timeless.js';

const GEOMETRY = [...COORDINATES, ...NORMALS, SPEED];

interface Input {
  readonly jet: Jet;
  readonly line: number;
  /** The same derivative of the initial formula, compiled when first needed. */
  readonly initial: () => PointProgram;
}

interface Kernels {
  /** Gives the values that need no new evaluation while a sample keeps its points. */
  readonly timeless: LineKernel | undefined;
  readonly timelessLines: readonly number[];
  readonly rest: LineKernel;
}

/** Evaluates formulas of the geometry and the fields at a sample's points. Results are finite. */
export class PointProgram {
  readonly usesPosition: boolean;
  readonly usesFields: boolean;
  private readonly varying: readonly string[];
  private readonly inputs: readonly Input[];
  private readonly outputs: readonly number[];
  private readonly sampleToBindings = new Map<Sample, { timeless?: Binding; rest: Binding }>();
  private kernels: Kernels | undefined = undefined;
  private whole: Kernel | undefined = undefined;
  private lastPoints: object | undefined = undefined;

  constructor(
    private readonly formulas: readonly Expression[],
    private readonly layout: Layout,
  ) {
    const symbols = symbolsOf(formulas, 'trial');
    const names = formulas.flatMap((formula) => [...variablesOf(formula)]);
    this.varying = [...GEOMETRY, ...symbols.keys()];
    const unknown = names.find((name) => !this.varying.includes(name) && !UNIFORMS.includes(name));
    if (unknown) throw inputError(`a formula uses ${unknown}, which has no value there.`);
    this.usesPosition = names.some((name) => COORDINATES.includes(name));
    this.usesFields = symbols.size > 0;
    this.outputs = formulas.map(() => layout.newLine());
    this.inputs = Array.from(symbols.values(), (symbol) => {
      const jet = layout.jetOf(symbol);
      let initial: PointProgram | undefined;
      return {
        jet,
        line: layout.newLine(),
        initial: () =>
          (initial ??= new PointProgram([partials(jet.slot.initial, symbol.derivative)], layout)),
      };
    });
  }

  /**
   * Gives a line of the layout's arena for each formula. `value` gives the fields, and `rate` their
   * derivatives in time. It takes the first `count` points.
   */
  run(
    sample: Sample,
    value?: LocalState,
    rate?: LocalState,
    count = sample.count,
  ): readonly number[] {
    const { inputs } = this;
    const { timeless, rest } = (this.kernels ??= this.compile());
    const bindings = this.sampleToBindings.get(sample) ?? this.bind(sample, this.kernels);
    for (let k = 0; k < inputs.length; k++)
      this.load(inputs[k], sample, (inputs[k].jet.rate ? rate : value)!);
    if (sample.points !== this.lastPoints)
      timeless?.run(bindings.timeless!, count, sample.uniforms);
    this.lastPoints = sample.points;
    if (!rest.run(bindings.rest, count, sample.uniforms)) this.repair(bindings.rest, sample, count);
    return this.outputs;
  }

  private compile(): Kernels {
    const { layout, varying } = this;
    const { rest, nameToPart } = splitTimeless(this.formulas);
    const timelessLines = Array.from(nameToPart, () => layout.newLine());
    return {
      timeless:
        nameToPart.size > 0
          ? new LineKernel([...nameToPart.values()], COORDINATES, timelessLines, layout)
          : undefined,
      timelessLines,
      rest: new LineKernel(rest, [...varying, ...nameToPart.keys()], this.outputs, layout),
    };
  }

  private bind(
    sample: Sample,
    { timeless, timelessLines, rest }: Kernels,
  ): { timeless?: Binding; rest: Binding } {
    const { coordinates, normals, speeds } = sample;
    const fields = this.inputs.map(({ line }) => line);
    const bindings = {
      timeless: timeless?.bind(coordinates),
      rest: rest.bind([...coordinates, ...normals, speeds, ...fields, ...timelessLines]),
    };
    this.sampleToBindings.set(sample, bindings);
    return bindings;
  }

  private load({ jet, line, initial }: Input, sample: Sample, state: LocalState): void {
    sample.interpolate(jet, state.nodal, line);
    if (state.initialWeight !== 0)
      this.layout.arena.kernels.addScaled(
        line,
        state.initialWeight,
        initial().run(sample)[0],
        sample.count,
      );
  }

  private repair({ inputs }: Binding, sample: Sample, count: number): void {
    const { layout, varying } = this;
    this.whole ??= compile(this.formulas, { varying, uniform: UNIFORMS });
    repairOrThrow(this.whole, layout.views(inputs), sample, layout.views(this.outputs), count);
  }
}
