import type { DenseArena } from '@slabwise/sparse';
import type { JacobianBlock } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import type { RuleSample } from './samples/rule-sample.js';
import type { Scratch } from './scratch.js';

/**
 * The matrix of one piece. It gathers one spatial matrix, a layer, for each way of coupling the
 * coefficients in time, and only at the end forms the sum of their Kronecker products.
 */
export class LocalMatrix {
  private readonly size: number;
  private readonly blockLength: number;
  /** Row-major matrices of test against trial coefficients in time. */
  private readonly couplings: readonly Float64Array[];
  private readonly couplingToLayer: Int32Array;
  private layerCount = 0;
  private readonly arena: DenseArena;
  private readonly products: Scratch;
  // Offsets in the arena.
  private readonly layerCouplings: number;
  private readonly combined: number;

  constructor(
    layout: Layout,
    couplings: readonly Float64Array[],
    scratch: Scratch,
    products: Scratch,
  ) {
    this.size = layout.size;
    this.couplings = couplings;
    this.blockLength = couplings[0].length;
    this.couplingToLayer = new Int32Array(couplings.length).fill(-1);
    this.layerCouplings = couplings.length * this.size ** 2;
    this.combined = this.layerCouplings + couplings.length * this.blockLength;
    this.arena = scratch.reserve(this.combined + this.size ** 2 * this.blockLength);
    this.products = products;
  }

  /** Adds the block's integral over a sample, given the values of its coefficients there. */
  add(
    coupling: number,
    block: JacobianBlock,
    sample: RuleSample,
    coefficients: readonly Float64Array[],
  ): void {
    const { count, tables } = sample;
    const rows = block.test.element.size;
    const columns = block.trial.element.size;
    const firstRow = block.terms[0].testRow;
    const depth = (block.terms[block.terms.length - 1].testRow + 1 - firstRow) * count;
    const weighted = depth * rows;
    const result = weighted + depth * columns;
    const arena = this.products.reserve(result + rows * columns);
    const { values } = arena;

    values.set(
      tables[block.test.table].subarray(
        firstRow * count * rows,
        firstRow * count * rows + weighted,
      ),
    );
    values.fill(0, weighted, result);
    for (const { testRow, trialRow, output } of block.terms) {
      const target = weighted + (testRow - firstRow) * count * columns;
      addWeighted(
        values,
        target,
        tables[block.trial.table],
        trialRow * count * columns,
        columns,
        sample,
        coefficients[output],
      );
    }
    arena.multiplyTransposed(result, 0, weighted, rows, columns, depth);

    const layers = this.arena.values;
    const corner = this.layer(coupling) + block.test.offset * this.size + block.trial.offset;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++)
        layers[corner + i * this.size + j] += values[result + i * columns + j];
    }
  }

  /** Gives [test node][trial node][test in time][trial in time], valid until the next call, and starts afresh. */
  take(): Float64Array {
    const entries = this.size ** 2;
    const result = this.arena.values.subarray(
      this.combined,
      this.combined + entries * this.blockLength,
    );
    if (this.layerCount === 0) return result.fill(0);
    this.arena.multiplyTransposed(
      this.combined,
      0,
      this.layerCouplings,
      entries,
      this.blockLength,
      this.layerCount,
    );
    this.layerCount = 0;
    this.couplingToLayer.fill(-1);
    return result;
  }

  private layer(coupling: number): number {
    const entries = this.size ** 2;
    if (this.couplingToLayer[coupling] < 0) {
      const layer = this.layerCount++;
      this.couplingToLayer[coupling] = layer;
      this.arena.values.fill(0, layer * entries, (layer + 1) * entries);
      this.arena.values.set(
        this.couplings[coupling],
        this.layerCouplings + layer * this.blockLength,
      );
    }
    return this.couplingToLayer[coupling] * entries;
  }
}

function addWeighted(
  out: Float64Array,
  target: number,
  table: Float64Array,
  source: number,
  size: number,
  { count, weights }: RuleSample,
  coefficients: Float64Array,
): void {
  for (let k = 0; k < count; k++) {
    const factor = weights[k] * coefficients[k];
    for (let j = 0; j < size; j++) out[target++] += factor * table[source++];
  }
}
