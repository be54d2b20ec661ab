import type { Expression } from '@slabwise/core';
import { createInterner } from '@slabwise/expression/internal';
import type { Translates } from './bulk.js';
import type { CompiledIntegrand } from './compiled-integrand.js';
import { outer } from './couplings.js';
import type { Layout } from './layout.js';
import { LocalState } from './local-state.js';
import type { WholeRule } from './samples/cell-tables.js';
import type { PhaseTerms, SlabTerms, StageState } from './slab-terms.js';

/** With more nodes to a cell, sum factorisation takes less work. */
const MOST_NODES = 16;
/** About so many entries of matrices are found at once, which keeps them in cache. */
const BATCH_ENTRIES = 1 << 14;

/** The terms in the fields, or those in their rates. Terms with one coefficient share their rows of the table. */
interface Layer {
  readonly rate: boolean;
  /** A term for each coefficient, and its rows: one for each point, or just one if it is constant. */
  readonly parts: readonly { readonly term: number; readonly rows: number }[];
  readonly depth: number;
  /** The offset of [row][test node][trial node]. */
  readonly table: number;
}

/**
 * The matrices of whole cells whose coefficients vary. Translates share the products of their basis
 * functions, so a batch of spatial matrices is one dense product of those with the coefficients.
 */
export class BulkMatrices {
  private readonly ruleToLayers = new Map<WholeRule, readonly Layer[]>();
  private readonly value: LocalState;
  private readonly rate: LocalState;

  constructor(private readonly layout: Layout) {
    this.value = new LocalState(layout);
    this.rate = new LocalState(layout);
  }

  static suits({ slots, size }: Layout, { kind }: Translates): boolean {
    return slots.length === 1 && size <= MOST_NODES && kind.walls.length === 0;
  }

  /** Hands on batches of matrices, as [item][test node][trial node][test in time][trial in time]. */
  each(
    slab: SlabTerms,
    phase: PhaseTerms,
    { kind, items, cells }: Translates,
    states: readonly StageState[],
    use: (matrices: Float64Array, items: Int32Array) => void,
  ): void {
    const { arena, scratch, size, capacity } = this.layout;
    const area = slab.stages[0].test.length ** 2;
    const stages = phase.stages.flatMap(({ instant, integrands: { cells: integrand } }, stage) => {
      if (!integrand) return [];
      const rule = integrand.tables.wholeCells.get(kind.form);
      return [
        {
          stage,
          instant,
          integrand,
          points: rule.weights.length,
          layers: this.layersOf(integrand, rule),
        },
      ];
    });
    const couplings = stages.flatMap(({ stage, layers }) => {
      const { test, value, rate } = slab.stages[stage];
      return layers.flatMap((layer) => [...outer(test, (layer.rate ? rate : value).unknowns)]);
    });
    const layerCount = couplings.length / area;
    const mostCells = Math.min(
      Math.ceil(BATCH_ENTRIES / (size * size * area)),
      ...stages.map(({ points }) => Math.floor(capacity / points)),
    );
    const deepest = Math.max(
      0,
      ...stages.flatMap(({ layers }) => layers.map(({ depth }) => depth)),
    );
    scratch.clear();
    const inTime = scratch.copyOf(new Float64Array(couplings));
    const [stack, spatial, result] = [deepest, layerCount * size * size, area * size * size].map(
      (length) => scratch.allocate(length * mostCells),
    );

    for (let from = 0; from < cells.length; from += mostCells) {
      const batch = cells.subarray(from, from + mostCells);
      const entries = batch.length * size * size;
      let out = spatial;
      let loaded: CompiledIntegrand | undefined;
      for (const { stage, instant, integrand, layers } of stages) {
        const { jacobian, bulkSample: sample } = integrand;
        if (integrand !== loaded) sample.load(batch, 0, undefined, integrand.dependsOnPosition);
        loaded = integrand;
        sample.time = instant.time;
        sample.step = slab.step;
        if (jacobian.usesFields) {
          this.value.gatherWhole(states[stage].value, instant, sample);
          this.rate.gatherWhole(states[stage].rate, instant, sample);
        }
        const lines = jacobian.run(sample, this.value, this.rate);
        for (const layer of layers) {
          this.multiply(out, layer, lines, batch.length, stack);
          out += entries;
        }
      }
      arena.kernels.multiplyTransposed(result, spatial, inTime, entries, area, layerCount);
      use(
        arena.values.subarray(result, result + entries * area),
        items.subarray(from, from + mostCells),
      );
    }
  }

  /** Writes [cell][test node][trial node]. */
  private multiply(
    out: number,
    { parts, table, depth }: Layer,
    lines: readonly number[],
    width: number,
    stack: number,
  ): void {
    const { arena, size } = this.layout;
    let at = stack;
    for (const { term, rows } of parts) {
      arena.values.copyWithin(at, lines[term], lines[term] + rows * width);
      at += rows * width;
    }
    arena.kernels.multiplyTransposed(out, stack, table, width, size * size, depth);
  }

  private layersOf(integrand: CompiledIntegrand, rule: WholeRule): readonly Layer[] {
    if (!this.ruleToLayers.has(rule)) {
      const layers = [false, true].map((rate) => tabulate(integrand, rate, rule));
      this.ruleToLayers.set(
        rule,
        layers.filter(({ depth }) => depth > 0),
      );
    }
    return this.ruleToLayers.get(rule)!;
  }
}

function tabulate(
  { terms, varies, layout }: CompiledIntegrand,
  rate: boolean,
  { weights, tables: [basis] }: WholeRule,
): Layer {
  const { size } = layout;
  const intern = createInterner();
  const coefficientToPart = new Map<Expression, { term: number; rows: number; sums: number[] }>();
  terms.forEach(({ test, trial, coefficient }, term) => {
    if (trial.rate !== rate) return;
    const rows = varies[term] ? weights.length : 1;
    const part = coefficientToPart.get(intern(coefficient)) ?? {
      term,
      rows,
      sums: Array(rows * size * size).fill(0),
    };
    coefficientToPart.set(intern(coefficient), part);
    weights.forEach((weight, point) => {
      const [tests, trials] = [test, trial].map(({ row }) =>
        basis.subarray((row * weights.length + point) * size).subarray(0, size),
      );
      outer(tests, trials).forEach(
        (product, k) => (part.sums[(point % rows) * size * size + k] += weight * product),
      );
    });
  });
  const parts = [...coefficientToPart.values()];
  const table = parts.flatMap(({ sums }) => sums);
  return { rate, parts, depth: table.length / (size * size), table: layout.arena.store(table) };
}
