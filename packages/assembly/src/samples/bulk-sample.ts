import type { Wall } from '../cell-kinds.js';
import type { Jet, Layout } from '../layout.js';
import { CellOrigins } from './cell-origins.js';
import type { CellTables, WholeRule } from './cell-tables.js';
import { Sample } from './sample.js';

/** A rule that translates share, as offsets in the layout's arena. */
interface Operators {
  readonly pointCount: number;
  readonly weights: number;
  /** For each axis, the points relative to the cell's origin. */
  readonly offsets: readonly number[];
  readonly normal: readonly number[];
  /** For each field and derivative, [function][point]. */
  readonly toPoints: readonly number[][];
  /** For each field and derivative, [point][function], times the point's weight. */
  readonly toNodes: readonly number[][];
}

/**
 * The points of several whole cells of one form, or of the same wall of each, as [point][cell]. They
 * share their tables, so interpolating and testing are dense products.
 */
export class BulkSample extends Sample {
  cells: Int32Array = new Int32Array(0);
  readonly origins: CellOrigins;
  private readonly keyToOperators = new Map<object, Operators>();
  private current: Operators | undefined = undefined;

  private readonly tested: number;
  private readonly work: number;

  constructor(
    layout: Layout,
    private readonly cellTables: CellTables,
  ) {
    super(layout);
    const { arena, capacity, size } = layout;
    this.origins = new CellOrigins(layout);
    this.tested = arena.allocate(size * capacity);
    this.work = arena.allocate(size * capacity);
  }

  /**
   * Takes as many cells as fit, from the given one on, and gives their count. Unless they are `placed`,
   * the points get their coordinates only if one is asked for.
   */
  load(cells: Int32Array, from: number, wall: Wall | undefined, placed = true): number {
    const { mesh, arena, capacity } = this.layout;
    const form = mesh.form(cells[from]);
    const operators =
      this.keyToOperators.get(wall ?? form) ??
      this.store(
        wall ?? form,
        wall ? this.cellTables.wholeWall(wall) : this.cellTables.wholeCells.get(form),
      );
    this.cells = cells.subarray(from, from + Math.floor(capacity / operators.pointCount));
    this.width = this.cells.length;
    this.count = this.width * operators.pointCount;
    this.uniforms[1] = form.size;
    this.points = {};
    arena.integers.set(this.cells, this.origins.cells);
    if (operators !== this.current)
      operators.normal.forEach((value, axis) =>
        arena.values.fill(value, this.normals[axis], this.normals[axis] + capacity),
      );
    this.current = operators;
    if (placed) this.place();
    return this.width;
  }

  override point(index: number): number[] {
    this.place();
    return super.point(index);
  }

  interpolate({ slot, row }: Jet, nodal: number, out: number): void {
    const { toPoints, pointCount } = this.current!;
    const { width } = this;
    this.layout.arena.kernels.multiplyTransposed(
      out,
      toPoints[slot.table][row],
      nodal + slot.offset * width,
      pointCount,
      width,
      slot.element.size,
    );
  }

  test(jets: readonly Jet[], coefficients: readonly number[]): Float64Array {
    const { toNodes, pointCount } = this.current!;
    const { width, tested, work } = this;
    const { values, kernels } = this.layout.arena;
    const end = tested + this.layout.size * width;
    values.fill(0, tested, end);
    for (let k = 0; k < jets.length; k++) {
      const { slot, row } = jets[k];
      const { size } = slot.element;
      const out = tested + slot.offset * width;
      const isFirst = k === 0 || jets[k - 1].slot !== slot;
      kernels.multiplyTransposed(
        isFirst ? out : work,
        toNodes[slot.table][row],
        coefficients[k],
        size,
        width,
        pointCount,
      );
      if (!isFirst) kernels.addScaled(out, 1, work, size * width);
    }
    return values.subarray(tested, end);
  }

  integrate(values: number): number {
    const { weights, pointCount } = this.current!;
    return this.layout.arena.kernels.sumRows(weights, pointCount, values, this.width);
  }

  private place(): void {
    const { offsets, pointCount } = this.current!;
    const { origins, width, coordinates } = this;
    origins.find(width);
    for (let axis = 0; axis < offsets.length; axis++)
      this.layout.arena.kernels.addOuter(
        coordinates[axis],
        offsets[axis],
        pointCount,
        origins.lines[axis],
        width,
      );
  }

  private store(key: object, { weights, offsets, tables, normal = [] }: WholeRule): Operators {
    const { arena } = this.layout;
    const { rowCount } = this.cellTables;
    const count = weights.length;
    const eachRow = (arrange: (row: Float64Array, size: number) => Float64Array): number[][] =>
      tables.map((table) => {
        const length = table.length / rowCount;
        return Array.from({ length: rowCount }, (_, row) =>
          arena.store(arrange(table.subarray(row * length, (row + 1) * length), length / count)),
        );
      });
    const operators = {
      pointCount: count,
      weights: arena.store(weights),
      offsets: offsets.map((along) => arena.store(along)),
      normal,
      toPoints: eachRow((row, size) =>
        row.map((_, k) => row[(k % count) * size + Math.floor(k / count)]),
      ),
      toNodes: eachRow((row, size) => row.map((value, k) => value * weights[Math.floor(k / size)])),
    };
    this.keyToOperators.set(key, operators);
    return operators;
  }
}
