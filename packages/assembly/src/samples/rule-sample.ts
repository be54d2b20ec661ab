import type { BoundaryRule, Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces';
import { toReference } from '@slabwise/mesh';
import type { Jet, Layout } from '../layout.js';
import type { CellTables } from './cell-tables.js';
import { Sample } from './sample.js';

/** Points of one cell, or of one face with a place on each side. */
export class RuleSample extends Sample {
  weights: Float64Array = new Float64Array(0);
  /** For each side and field, [derivative][point][function]. */
  tables: readonly Float64Array[] = [];
  private readonly cellTables: CellTables;
  private readonly origin: Float64Array;
  private readonly reference: Float64Array;
  private readonly ruleTables: Float64Array[];

  constructor(layout: Layout, cellTables: CellTables) {
    super(layout);
    this.cellTables = cellTables;
    this.origin = new Float64Array(layout.mesh.dimension);
    this.reference = new Float64Array(layout.capacity * layout.mesh.dimension);
    this.ruleTables = Array.from({ length: layout.sides }, () =>
      cellTables.allocate(layout.capacity),
    ).flat();
  }

  /** Loads the points of a rule, or without one those of the whole cell, and visits each batch. */
  forEachBatch(
    places: readonly Place[],
    rule: Rule | BoundaryRule | undefined,
    visit: () => void,
  ): void {
    this.uniforms[0] = places[0].instant.time;
    this.uniforms[1] = Infinity;
    for (const { cell } of places)
      this.uniforms[1] = Math.min(this.uniforms[1], this.layout.mesh.form(cell).size);
    if (!rule) {
      this.loadWholeCell(places[0].cell);
      visit();
      return;
    }
    for (let from = 0; from < rule.weights.length; from += this.layout.capacity) {
      this.loadRule(places, rule, from);
      visit();
    }
  }

  interpolate({ slot, row }: Jet, nodal: Float64Array, out: Float64Array): void {
    const { count } = this;
    const { offset } = slot;
    const { size } = slot.element;
    const table = this.tables[slot.table];
    for (let k = 0, at = row * count * size; k < count; k++) {
      let value = 0;
      for (let i = 0; i < size; i++) value += table[at++] * nodal[offset + i];
      out[k] = value;
    }
  }

  addTested({ slot, row }: Jet, coefficients: Float64Array, out: Float64Array): void {
    const { count, weights } = this;
    const { offset } = slot;
    const { size } = slot.element;
    const table = this.tables[slot.table];
    for (let k = 0, at = row * count * size; k < count; k++) {
      const factor = weights[k] * coefficients[k];
      for (let i = 0; i < size; i++) out[offset + i] += factor * table[at++];
    }
  }

  integrate(values: Float64Array): number {
    let total = 0;
    for (let k = 0; k < this.count; k++) total += this.weights[k] * values[k];
    return total;
  }

  private loadWholeCell(cell: number): void {
    const { mesh } = this.layout;
    const { weights, tables, offsets } = this.cellTables.wholeCells.get(mesh.form(cell));
    mesh.origin(cell, this.origin);
    this.count = weights.length;
    this.weights = weights;
    this.tables = tables;
    for (let axis = 0; axis < offsets.length; axis++) {
      const coordinates = this.coordinates[axis];
      for (let k = 0; k < weights.length; k++)
        coordinates[k] = this.origin[axis] + offsets[axis][k];
    }
  }

  private loadRule(places: readonly Place[], rule: Rule | BoundaryRule, from: number): void {
    const { mesh, capacity } = this.layout;
    const count = Math.min(capacity, rule.weights.length - from);
    const whole = count === rule.weights.length;
    const points = whole
      ? rule.points
      : rule.points.subarray(from * mesh.dimension, (from + count) * mesh.dimension);
    const reference = this.reference.subarray(0, points.length);
    this.count = count;
    this.weights = whole ? rule.weights : rule.weights.subarray(from, from + count);
    this.splitAxes(rule.points, from, this.coordinates);
    if ('normals' in rule) {
      this.splitAxes(rule.normals, from, this.normals);
      for (let k = 0; k < count; k++) this.speeds[k] = rule.speeds[from + k];
    }
    this.tables = this.ruleTables;
    let table = 0;
    for (const { cell } of places) {
      toReference(mesh, cell, points, reference);
      for (const tabulate of this.cellTables.tabulators.get(mesh.form(cell)))
        tabulate(reference, this.ruleTables[table++]);
    }
  }

  private splitAxes(interleaved: Float64Array, from: number, out: readonly Float64Array[]): void {
    const { dimension } = this.layout.mesh;
    for (let axis = 0; axis < dimension; axis++) {
      const target = out[axis];
      for (let k = 0; k < this.count; k++) target[k] = interleaved[(from + k) * dimension + axis];
    }
  }
}
