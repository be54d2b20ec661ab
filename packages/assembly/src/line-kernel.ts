import type { Expression } from '@slabwise/core';
import { compile, type Kernel } from '@slabwise/expression';
import { compileSimd } from '@slabwise/expression/internal';
import { UNIFORMS } from './form/symbols.js';
import type { Layout } from './layout.js';

/** Where a kernel finds its inputs. */
export interface Binding {
  readonly inputs: readonly number[];
  /** The address of the list that the SIMD kernel reads. */
  readonly table: number;
}

/** Formulas on lines of a layout's arena. A line is the offset of a value for each point of a sample. */
export class LineKernel {
  private readonly simd: ReturnType<typeof compileSimd>;
  private plain: Kernel | undefined = undefined;

  /** It writes each formula to its line among the `outputs`. */
  constructor(
    private readonly formulas: readonly Expression[],
    private readonly varying: readonly string[],
    private readonly outputs: readonly number[],
    private readonly layout: Layout,
  ) {
    this.simd = compileSimd(formulas, { varying, uniform: UNIFORMS }, layout.arena);
  }

  /** `inputs` has a line for each varying name. */
  bind(inputs: readonly number[]): Binding {
    const addresses = [...inputs, ...this.outputs].map(
      (line) => Float64Array.BYTES_PER_ELEMENT * line,
    );
    return {
      inputs,
      table: Int32Array.BYTES_PER_ELEMENT * this.layout.arena.storeIntegers(addresses),
    };
  }

  /** Takes the first `count` points, and says whether all results are finite. */
  run({ inputs, table }: Binding, count: number, uniforms: Float64Array): boolean {
    const { simd, layout } = this;
    if (simd) {
      // The last point fills its pair, so that no function is called at a point outside the domain.
      const { values } = layout.arena;
      for (let k = 0; count & 1 && k < simd.used.length; k++)
        values[inputs[simd.used[k]] + count] = values[inputs[simd.used[k]] + count - 1];
      if (!simd.kernel((count + 1) >> 1, table, uniforms[0], uniforms[1], uniforms[2])) return true;
    }
    this.plain ??= compile(this.formulas, { varying: this.varying, uniform: UNIFORMS });
    return this.plain(count, layout.views(inputs), uniforms, layout.views(this.outputs));
  }
}
