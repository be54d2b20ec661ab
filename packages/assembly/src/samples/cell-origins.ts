import type { Layout } from '../layout.js';

/** A list of cells in a layout's arena, and their origins. */
export class CellOrigins {
  /** The offset of the list, which the owner fills. */
  readonly cells: number;
  /** One for each axis. */
  readonly lines: readonly number[];
  private readonly origin: Float64Array;

  constructor(private readonly layout: Layout) {
    this.cells = layout.arena.allocateIntegers(layout.capacity);
    this.lines = layout.mesh.lower.map(() => layout.newLine());
    this.origin = new Float64Array(layout.mesh.dimension);
  }

  /** Of the first `count` cells. */
  find(count: number): void {
    const { cells, lines } = this;
    const { mesh, arena } = this.layout;
    const { grid, lower } = mesh;
    if (!grid) return this.ask(count);
    for (let axis = 0, stride = 1; axis < lines.length; stride *= grid.counts[axis++])
      arena.kernels.gridOrigins(
        lines[axis],
        cells,
        count,
        stride,
        grid.counts[axis],
        lower[axis],
        grid.spacing[axis],
      );
  }

  private ask(count: number): void {
    const { cells, lines, origin } = this;
    const { mesh, arena } = this.layout;
    for (let k = 0; k < count; k++) {
      mesh.origin(arena.integers[cells + k], origin);
      for (let axis = 0; axis < origin.length; axis++) arena.values[lines[axis] + k] = origin[axis];
    }
  }
}
