import { FormCache } from '../form-cache.js';
import type { Jet, Layout } from '../layout.js';
import type { Scratch } from '../scratch.js';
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
  readonly width: number;
  private cellCount = 0;
  private current!: Operators;
  private readonly operators: FormCache<Operators>;
  private readonly scratch: Scratch;
  private readonly origin: Float64Array;
  /** [axis][cell] */
  private readonly origins: Float64Array;

  constructor(layout: Layout, cellTables: CellTables, scratch: Scratch) {
    super(layout);
    this.scratch = scratch;
    this.origin = new Float64Array(layout.mesh.dimension);
    this.operators = new FormCache((form) =>
      operatorsOf(cellTables.wholeCells.get(form), cellTables.rowCount),
    );
    this.width = Math.floor(
      layout.capacity / cellTables.wholeCells.get(layout.mesh.form(0)).weights.length,
    );
    this.origins = new Float64Array(layout.mesh.dimension * this.width);
  }

  set time(time: number) {
    this.uniforms[0] = time;
  }

  load(cells: Int32Array): void {
    const { mesh } = this.layout;
    const form = mesh.form(cells[0]);
    const { offsets, weights } = (this.current = this.operators.get(form));
    this.uniforms[1] = form.size;
    this.cellCount = cells.length;
    this.count = cells.length * weights.length;
    const { origin, origins, width } = this;
    for (let cell = 0; cell < cells.length; cell++) {
      mesh.origin(cells[cell], origin);
      for (let axis = 0; axis < origin.length; axis++) origins[axis * width + cell] = origin[axis];
    }
    for (let axis = 0; axis < origin.length; axis++)
      spread(this.coordinates[axis], offsets[axis], origins, axis * width, cells.length);
  }

  interpolate({ slot, row }: Jet, nodal: Float64Array, out: Float64Array): void {
    const own = nodal.subarray(
      slot.offset * this.cellCount,
      (slot.offset + slot.element.size) * this.cellCount,
    );
    out.set(this.product(this.current.toPoints[slot.table][row], own));
  }

  addTested({ slot, row }: Jet, coefficients: Float64Array, out: Float64Array): void {
    const tested = this.product(
      this.current.toNodes[slot.table][row],
      coefficients.subarray(0, this.count),
    );
    const offset = slot.offset * this.cellCount;
    for (let k = 0; k < tested.length; k++) out[offset + k] += tested[k];
  }

  integrate(values: Float64Array): number {
    const { weights } = this.current;
    let total = 0;
    for (let point = 0, at = 0; point < weights.length; point++) {
      let sum = 0;
      for (let cell = 0; cell < this.cellCount; cell++) sum += values[at++];
      total += weights[point] * sum;
    }
    return total;
  }

  /** table^T data, where data has one column per cell. */
  private product(table: Float64Array, data: Float64Array): Float64Array {
    const depth = data.length / this.cellCount;
    const rows = table.length / depth;
    const result = table.length + data.length;
    const arena = this.scratch.reserve(result + rows * this.cellCount);
    arena.values.set(table);
    arena.values.set(data, table.length);
    arena.multiplyTransposed(result, 0, table.length, rows, this.cellCount, depth);
    return arena.values.subarray(result, result + rows * this.cellCount);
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
