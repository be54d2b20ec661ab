import type { BoundaryRule, Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import { toReference } from '@slabwise/mesh';
import type { Jet, Layout } from '../layout.js';
import type { CellTables } from './cell-tables.js';
import { PlaceSample } from './sample.js';

/** One rule at a time, with the whole basis tabulated at its points. It suits any element. */
export class RuleSample extends PlaceSample {
  weights: Float64Array = new Float64Array(0);
  /** For each side and field, [derivative][point][function]. */
  tables: readonly Float64Array[] = [];
  private readonly cellTables: CellTables;
  private readonly origin: Float64Array;
  private readonly reference: Float64Array;
  private readonly ruleTables: Float64Array[];
  private readonly tested: Float64Array;

  constructor(layout: Layout, cellTables: CellTables) {
    super(layout);
    this.cellTables = cellTables;
    this.origin = new Float64Array(layout.mesh.dimension);
    this.reference = new Float64Array(layout.capacity * layout.mesh.dimension);
    this.ruleTables = cellTables.allocate(layout.capacity);
    this.tested = new Float64Array(layout.size);
  }

  interpolate({ slot, row }: Jet, nodal: number, out: number): void {
    const { values } = this.layout.arena;
    const { count } = this;
    const { offset } = slot;
    const { size } = slot.element;
    const table = this.tables[slot.table];
    for (let k = 0, at = row * count * size; k < count; k++) {
      let value = 0;
      for (let i = 0; i < size; i++) value += table[at++] * values[nodal + offset + i];
      values[out + k] = value;
    }
  }

  test(jets: readonly Jet[], coefficients: readonly number[]): Float64Array {
    this.tested.fill(0);
    for (let k = 0; k < jets.length; k++) this.addTested(jets[k], coefficients[k]);
    return this.tested;
  }

  integrate(line: number): number {
    const { values } = this.layout.arena;
    let total = 0;
    for (let k = 0; k < this.count; k++) total += this.weights[k] * values[line + k];
    return total;
  }

  protected append(places: readonly Place[], rule: Rule | undefined, from: number): number {
    if (this.width > 0) return 0;
    if (rule) this.loadRule(places, rule, from);
    else this.loadWholeCell(places[0].cell);
    return this.count;
  }

  protected prepare(): void {}

  private addTested({ slot, row }: Jet, coefficients: number): void {
    const { values } = this.layout.arena;
    const { count, weights, tested } = this;
    const { offset } = slot;
    const { size } = slot.element;
    const table = this.tables[slot.table];
    for (let k = 0, at = row * count * size; k < count; k++) {
      const factor = weights[k] * values[coefficients + k];
      for (let i = 0; i < size; i++) tested[offset + i] += factor * table[at++];
    }
  }

  private loadWholeCell(cell: number): void {
    const { mesh, arena } = this.layout;
    const { weights, tables, offsets } = this.cellTables.wholeCells.get(mesh.form(cell));
    mesh.origin(cell, this.origin);
    this.count = weights.length;
    this.weights = weights;
    this.tables = tables;
    for (let axis = 0; axis < offsets.length; axis++) {
      const coordinates = this.coordinates[axis];
      for (let k = 0; k < weights.length; k++)
        arena.values[coordinates + k] = this.origin[axis] + offsets[axis][k];
    }
  }

  private loadRule(places: readonly Place[], rule: Rule | BoundaryRule, from: number): void {
    const { mesh, tableToSide, capacity } = this.layout;
    const end = Math.min(from + capacity, rule.weights.length);
    this.count = end - from;
    this.weights = rule.weights.subarray(from, end);
    this.splitAxes(rule.points, from, this.coordinates);
    if ('normals' in rule) {
      this.splitAxes(rule.normals, from, this.normals);
      this.layout.arena.values.set(rule.speeds.subarray(from, end), this.speeds);
    }
    const points = rule.points.subarray(from * mesh.dimension, end * mesh.dimension);
    const reference = this.reference.subarray(0, points.length);
    this.tables = this.ruleTables;
    for (let side = 0, table = 0; side < places.length; side++) {
      const { cell } = places[side];
      const tabulators = this.cellTables.tabulators.get(mesh.form(cell));
      toReference(mesh, cell, points, reference);
      for (; tableToSide[table] === side; table++)
        tabulators[table](reference, this.ruleTables[table]);
    }
  }

  private splitAxes(interleaved: Float64Array, from: number, out: readonly number[]): void {
    const { values } = this.layout.arena;
    const { dimension } = this.layout.mesh;
    const { count } = this;
    for (let axis = 0; axis < dimension; axis++) {
      const target = out[axis];
      for (let k = 0, at = from * dimension + axis; k < count; k++, at += dimension)
        values[target + k] = interleaved[at];
    }
  }
}
