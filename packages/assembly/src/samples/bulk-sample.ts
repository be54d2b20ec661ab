import type { Mesh } from '@slabwise/core';
import { FormCache } from '../form-cache.js';
import type { Jet, Layout } from '../layout.js';
import type { CellTables, WholeCell } from './cell-tables.js';
import { Sample } from './sample.js';

/** A whole cell's tables in the two orders that the dense kernel needs. */
interface Operators extends WholeCell {
  /** For each field and derivative, [function][point]. */
  readonly toPoints: readonly Float64Array[][];
  /** For each field and derivative, [point][function], times the point's weight. */
  readonly toNodes: readonly Float64Array[][];
}

/**
 * The points of several whole cells of one form, as [point][cell]. They share their tables, so
 * interpolating and testing are dense products.
 */
export class BulkSample extends Sample {
  /** How many cells fit. */
  readonly mostCells: number;
  private current!: Operators;
  private cells!: Int32Array;
  private readonly operators: FormCache<Operators>;
  private readonly origin: Float64Array;
  /** [axis][cell] */
  private readonly origins: Float64Array;
  /** An offset in the layout's arena. */
  private work = { offset: 0, length: 0 };

  constructor(layout: Layout, cellTables: CellTables) {
    super(layout);
    this.origin = new Float64Array(layout.mesh.dimension);
    this.operators = new FormCache((form) =>
      operatorsOf(cellTables.wholeCells.get(form), cellTables.rowCount),
    );
    this.mostCells = Math.floor(
      layout.capacity / cellTables.wholeCells.get(layout.mesh.form(0)).weights.length,
    );
    this.origins = new Float64Array(layout.mesh.dimension * this.mostCells);
  }

  /** Unless they are `placed`, the points get their coordinates only if one is asked for. */
  load(cells: Int32Array, placed = true): void {
    const { mesh } = this.layout;
    const form = mesh.form(cells[0]);
    const { weights } = (this.current = this.operators.get(form));
    this.uniforms[1] = form.size;
    this.points = {};
    this.width = cells.length;
    this.count = cells.length * weights.length;
    this.cells = cells;
    if (placed) this.place();
  }

  override point(index: number): number[] {
    this.place();
    return super.point(index);
  }

  interpolate({ slot, row }: Jet, nodal: Float64Array, out: Float64Array): void {
    const { width, count } = this;
    const { arena } = this.layout;
    const table = this.current.toPoints[slot.table][row];
    const { size } = slot.element;
    const result = this.reserve(count + table.length + size * width);
    const [left, right] = [result + count, result + count + table.length];
    arena.values.set(table, left);
    arena.values.set(nodal.subarray(slot.offset * width, (slot.offset + size) * width), right);
    arena.kernels.multiplyTransposed(result, left, right, count / width, width, size);
    out.set(arena.values.subarray(result, left));
  }

  /** One product for each slot, whose jets follow one another. */
  test(jets: readonly Jet[], coefficients: readonly Float64Array[]): Float64Array {
    const { width, count } = this;
    const { arena, size } = this.layout;
    const points = count / width;
    const result = this.reserve(size * width + jets.length * (count + points * size));
    const right = result + size * width;
    const left = right + jets.length * count;
    const { values, kernels } = arena;
    values.fill(0, result, right);
    for (let k = 0, first = 0; k < jets.length; k++) {
      const { slot, row } = jets[k];
      values.set(
        this.current.toNodes[slot.table][row],
        left + (k - first) * points * slot.element.size,
      );
      values.set(coefficients[k].subarray(0, count), right + (k - first) * count);
      if (k + 1 < jets.length && jets[k + 1].slot === slot) continue;
      kernels.multiplyTransposed(
        result + slot.offset * width,
        left,
        right,
        slot.element.size,
        width,
        (k + 1 - first) * points,
      );
      first = k + 1;
    }
    return values.subarray(result, right);
  }

  integrate(values: Float64Array): number {
    const { weights } = this.current;
    let total = 0;
    for (let point = 0, at = 0; point < weights.length; point++) {
      let sum = 0;
      for (let cell = 0; cell < this.width; cell++) sum += values[at++];
      total += weights[point] * sum;
    }
    return total;
  }

  private place(): void {
    const { cells } = this;
    const { offsets } = this.current;
    findOrigins(this.layout.mesh, cells, this.origin, this.origins);
    offsets.forEach((along, axis) =>
      spread(this.coordinates[axis], along, this.origins, axis * cells.length, cells.length),
    );
  }

  private reserve(length: number): number {
    if (this.work.length < length)
      this.work = { offset: this.layout.arena.allocate(2 * length), length: 2 * length };
    return this.work.offset;
  }
}

function findOrigins(mesh: Mesh, cells: Int32Array, origin: Float64Array, out: Float64Array): void {
  for (let k = 0; k < cells.length; k++) {
    mesh.origin(cells[k], origin);
    for (let axis = 0; axis < origin.length; axis++) out[axis * cells.length + k] = origin[axis];
  }
}

function spread(
  out: Float64Array,
  offsets: Float64Array,
  origins: Float64Array,
  first: number,
  cellCount: number,
): void {
  for (let point = 0, at = 0; point < offsets.length; point++) {
    const offset = offsets[point];
    for (let cell = first; cell < first + cellCount; cell++) out[at++] = origins[cell] + offset;
  }
}

function operatorsOf(cell: WholeCell, rowCount: number): Operators {
  const count = cell.weights.length;
  const eachRow = (arrange: (row: Float64Array, size: number) => Float64Array): Float64Array[][] =>
    cell.tables.map((table) => {
      const length = table.length / rowCount;
      return Array.from({ length: rowCount }, (_, row) =>
        arrange(table.subarray(row * length, (row + 1) * length), length / count),
      );
    });
  return {
    ...cell,
    toPoints: eachRow((row, size) =>
      row.map((_, k) => row[(k % count) * size + Math.floor(k / count)]),
    ),
    toNodes: eachRow((row, size) =>
      row.map((value, k) => value * cell.weights[Math.floor(k / size)]),
    ),
  };
}
