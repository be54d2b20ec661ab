import type { Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import { toReference } from '@slabwise/mesh';
import type { Jet, Layout } from '../layout.js';
import type { CellTables } from './cell-tables.js';
import { PlaceSample } from './sample.js';

/** A sample with the whole basis tabulated at its points. It suits any element. */
export class RuleSample extends PlaceSample {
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
    this.ruleTables = cellTables.allocate(layout.capacity);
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

  protected loadWholeCell([{ cell }]: readonly Place[]): void {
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

  protected loadRule(places: readonly Place[], rule: Rule, from: number): void {
    const { mesh, tableToSide } = this.layout;
    const points = this.loadGeometry(rule, from);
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
}
