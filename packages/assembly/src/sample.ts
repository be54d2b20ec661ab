import type { BoundaryRule, CellForm, Rule } from '@slabwise/core';
import {
  derivativesUpTo,
  physicalTabulator,
  type Place,
  type Tabulator,
} from '@slabwise/fe-spaces';
import { toReference } from '@slabwise/mesh';
import { referenceRule } from '@slabwise/quadrature';
import type { Layout } from './layout.js';

/** All that a rule on a whole cell shares with its translates. */
interface WholeCell {
  readonly offsets: Float64Array[];
  readonly weights: Float64Array;
  readonly tables: Float64Array[];
}

/** A grid has a few forms. Every cell of an unstructured mesh has its own, which are not kept. */
const MOST_CACHED_FORMS = 32;

/** Some quadrature points of one cell, with the basis tabulated on them. It is refilled in place. */
export class Sample {
  count = 0;
  readonly coordinates: Float64Array[];
  readonly normals: Float64Array[];
  readonly speeds: Float64Array;
  /** As `UNIFORMS` lists them. */
  readonly uniforms = Float64Array.of(0, 0, Infinity);
  weights: Float64Array;
  /** For each field, [derivative][point][function]. */
  tables: readonly Float64Array[] = [];

  private readonly layout: Layout;
  private readonly order: number;
  private readonly wholeDegree: number;
  private readonly origin: Float64Array;
  private readonly reference: Float64Array;
  private readonly ruleTables: Float64Array[];
  private readonly formToTabulators = new Map<CellForm, Tabulator[]>();
  private readonly formToWholeCell = new Map<CellForm, WholeCell>();

  /** Tabulates derivatives up to `order`, and integrates whole cells to `wholeDegree`. */
  constructor(layout: Layout, order: number, wholeDegree: number) {
    const { capacity, mesh } = layout;
    const perAxis = (): Float64Array[] =>
      Array.from({ length: 3 }, () => new Float64Array(capacity));
    this.layout = layout;
    this.order = order;
    this.wholeDegree = wholeDegree;
    this.coordinates = perAxis();
    this.normals = perAxis();
    this.speeds = new Float64Array(capacity);
    this.weights = new Float64Array(0);
    this.origin = new Float64Array(mesh.dimension);
    this.reference = new Float64Array(capacity * mesh.dimension);
    this.ruleTables = this.newTables(capacity);
  }

  set step(length: number) {
    this.uniforms[2] = length;
  }

  /** Loads the points of a rule, or without one those of the whole cell, and visits each batch. */
  forEachBatch(place: Place, rule: Rule | BoundaryRule | undefined, visit: () => void): void {
    const form = this.layout.mesh.form(place.cell);
    this.uniforms[0] = place.instant.time;
    this.uniforms[1] = form.size;
    if (!rule) {
      this.loadWholeCell(place.cell, form);
      visit();
      return;
    }
    for (let from = 0; from < rule.weights.length; from += this.layout.capacity) {
      this.loadRule(place.cell, form, rule, from);
      visit();
    }
  }

  point(index: number): number[] {
    return Array.from(this.origin, (_, axis) => this.coordinates[axis][index]);
  }

  private loadWholeCell(cell: number, form: CellForm): void {
    const whole =
      this.formToWholeCell.get(form) ?? remember(this.formToWholeCell, form, this.wholeCell(form));
    this.layout.mesh.origin(cell, this.origin);
    this.count = whole.weights.length;
    this.weights = whole.weights;
    this.tables = whole.tables;
    for (let axis = 0; axis < this.origin.length; axis++) {
      const coordinates = this.coordinates[axis];
      const offsets = whole.offsets[axis];
      const origin = this.origin[axis];
      for (let k = 0; k < offsets.length; k++) coordinates[k] = origin + offsets[k];
    }
  }

  private loadRule(cell: number, form: CellForm, rule: Rule | BoundaryRule, from: number): void {
    const { mesh, capacity } = this.layout;
    const count = Math.min(capacity, rule.weights.length - from);
    const points = rule.points.subarray(from * mesh.dimension, (from + count) * mesh.dimension);
    const reference = this.reference.subarray(0, points.length);
    this.count = count;
    this.weights = rule.weights.subarray(from, from + count);
    this.splitAxes(rule.points, from, this.coordinates);
    if ('normals' in rule) {
      this.splitAxes(rule.normals, from, this.normals);
      for (let k = 0; k < count; k++) this.speeds[k] = rule.speeds[from + k];
    }
    toReference(mesh, cell, points, reference);
    this.tabulate(form, reference, this.ruleTables);
    this.tables = this.ruleTables;
  }

  private splitAxes(interleaved: Float64Array, from: number, out: Float64Array[]): void {
    const { dimension } = this.layout.mesh;
    for (let axis = 0; axis < dimension; axis++) {
      const target = out[axis];
      for (let k = 0; k < this.count; k++) target[k] = interleaved[(from + k) * dimension + axis];
    }
  }

  private wholeCell(form: CellForm): WholeCell {
    const { cellShape, dimension } = this.layout.mesh;
    const { points, weights } = referenceRule(cellShape, dimension, this.wholeDegree);
    const scale = form.volume / weights.reduce((a, b) => a + b);
    const tables = this.newTables(weights.length);
    this.tabulate(form, points, tables);
    const offsets = Array.from({ length: dimension }, (_, axis) =>
      weights.map((__, k) => {
        let offset = 0;
        for (let j = 0; j < dimension; j++)
          offset += form.jacobian[axis * dimension + j] * points[k * dimension + j];
        return offset;
      }),
    );
    return { offsets, weights: weights.map((weight) => weight * scale), tables };
  }

  private tabulate(form: CellForm, points: Float64Array, tables: Float64Array[]): void {
    const tabulators =
      this.formToTabulators.get(form) ??
      remember(
        this.formToTabulators,
        form,
        this.layout.elements.map((element) => physicalTabulator(element, form, this.order)),
      );
    for (let field = 0; field < tables.length; field++) tabulators[field](points, tables[field]);
  }

  private newTables(count: number): Float64Array[] {
    const rows = derivativesUpTo(this.layout.mesh.dimension, this.order).length;
    return this.layout.elements.map(({ size }) => new Float64Array(rows * count * size));
  }
}

export function remember<Value>(cache: Map<CellForm, Value>, form: CellForm, value: Value): Value {
  if (cache.size >= MOST_CACHED_FORMS) cache.clear();
  cache.set(form, value);
  return value;
}
