import type { Stage } from '@slabwise/core';
import { createDenseArena, type DenseArena } from '@slabwise/sparse';
import type { CompiledIntegrand, MatrixTerm } from './compiled-integrand.js';
import { outer } from './couplings.js';
import type { Layout } from './layout.js';
import type { LocalMatrices } from './local-matrix.js';
import type { RuleSample } from './samples/rule-sample.js';

/**
 * The matrix of a piece or link, from tables of any basis. It gathers a spatial matrix, a layer, for
 * the value and for the rate at each stage, and only at the end forms the sum of their Kronecker
 * products with the couplings in time.
 */
export class TableMatrix implements LocalMatrices {
  readonly count = 1;
  private readonly size: number;
  private readonly area: number;
  /** Numbers 2s and 2s + 1 are those of stage s, for the value and the rate. */
  private couplings: readonly Float64Array[] = [];
  private readonly couplingToLayer: Int32Array;
  private layerCount = 0;

  private readonly arena: DenseArena;
  private readonly layout: Layout;
  // Offsets in the arena.
  private readonly layerCouplings: number;
  private readonly combined: number;

  /** It serves all slabs with as many stages, and as many unknown functions, as these. */
  constructor(layout: Layout, stages: readonly Stage[]) {
    this.layout = layout;
    this.size = layout.size;
    this.area = stages[0].test.length ** 2;
    this.couplingToLayer = new Int32Array(2 * stages.length).fill(-1);
    this.layerCouplings = 2 * stages.length * this.size ** 2;
    this.combined = this.layerCouplings + 2 * stages.length * this.area;
    this.arena = createDenseArena(this.combined + this.size ** 2 * this.area);
  }

  start(stages: readonly Stage[]): void {
    this.couplings = stages.flatMap(({ test, value, rate }) => [
      outer(test, value.unknowns),
      outer(test, rate.unknowns),
    ]);
    this.clear();
  }

  sampleOf(integrand: CompiledIntegrand): RuleSample {
    return integrand.sample;
  }

  add(stage: number, { sample, terms }: CompiledIntegrand, coefficients: readonly number[]): void {
    for (let first = 0, end = 1; first < terms.length; end++) {
      if (end < terms.length && inSameBlock(terms[first], terms[end])) continue;
      this.addBlock(stage, terms, first, end, sample, coefficients);
      first = end;
    }
  }

  take(): Float64Array {
    const entries = this.size ** 2;
    const result = this.arena.values.subarray(this.combined, this.combined + entries * this.area);
    if (this.layerCount === 0) return result.fill(0);
    this.arena.multiplyTransposed(
      this.combined,
      0,
      this.layerCouplings,
      entries,
      this.area,
      this.layerCount,
    );
    this.clear();
    return result;
  }

  private clear(): void {
    this.layerCount = 0;
    this.couplingToLayer.fill(-1);
  }

  /** One dense product, of the test tables with the weighted sums of the trial tables. */
  private addBlock(
    stage: number,
    terms: readonly MatrixTerm[],
    first: number,
    end: number,
    sample: RuleSample,
    coefficients: readonly number[],
  ): void {
    const { count, tables } = sample;
    const { test, trial } = terms[first];
    const rows = test.slot.element.size;
    const columns = trial.slot.element.size;
    const depth = (terms[end - 1].test.row + 1 - test.row) * count;
    const { arena, scratch } = this.layout;
    scratch.clear();
    const tests = scratch.allocate(depth * (rows + columns) + rows * columns);
    const weighted = tests + depth * rows;
    const result = weighted + depth * columns;
    const { values } = arena;

    values.set(
      tables[test.slot.table].subarray(test.row * count * rows, (test.row * count + depth) * rows),
      tests,
    );
    values.fill(0, weighted, result);
    for (let k = first; k < end; k++) {
      const target = weighted + (terms[k].test.row - test.row) * count * columns;
      addWeighted(
        values,
        target,
        tables[trial.slot.table],
        terms[k].trial.row * count * columns,
        columns,
        sample,
        coefficients[k],
      );
    }
    arena.kernels.multiplyTransposed(result, tests, weighted, rows, columns, depth);

    const layers = this.arena.values;
    const corner =
      this.layer(2 * stage + (trial.rate ? 1 : 0)) +
      test.slot.offset * this.size +
      trial.slot.offset;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++)
        layers[corner + i * this.size + j] += values[result + i * columns + j];
    }
  }

  private layer(coupling: number): number {
    const entries = this.size ** 2;
    if (this.couplingToLayer[coupling] < 0) {
      const layer = this.layerCount++;
      this.couplingToLayer[coupling] = layer;
      this.arena.values.fill(0, layer * entries, (layer + 1) * entries);
      this.arena.values.set(this.couplings[coupling], this.layerCouplings + layer * this.area);
    }
    return this.couplingToLayer[coupling] * entries;
  }
}

function inSameBlock(a: MatrixTerm, b: MatrixTerm): boolean {
  return (
    a.test.slot === b.test.slot && a.trial.slot === b.trial.slot && a.trial.rate === b.trial.rate
  );
}

/** `target` and `coefficients` are offsets in `values`. */
function addWeighted(
  values: Float64Array,
  target: number,
  table: Float64Array,
  source: number,
  size: number,
  { count, weights }: RuleSample,
  coefficients: number,
): void {
  for (let k = 0; k < count; k++) {
    const factor = weights[k] * values[coefficients + k];
    for (let j = 0; j < size; j++) values[target++] += factor * table[source++];
  }
}
