import { createDenseArena, type DenseArena } from '@slabwise/sparse';

/** Dense algebra on tables by rows, in an arena that grows. A result lasts until the next call. */
export class Tables {
  private arena: DenseArena | undefined;

  /** AᵀB, for tables whose rows have the given widths. */
  multiply(a: Float64Array, aWidth: number, b: Float64Array, bWidth: number): Float64Array {
    const product = a.length + b.length;
    const arena = this.fit(product + aWidth * bWidth);
    arena.values.set(a);
    arena.values.set(b, a.length);
    arena.multiplyTransposed(product, 0, a.length, aWidth, bWidth, a.length / aWidth);
    return arena.values.subarray(product, product + aWidth * bWidth);
  }

  /** Makes the columns orthonormal, in place, by the method of Gram and Schmidt. */
  orthonormalise(table: Float64Array, width: number): void {
    const height = table.length / width;
    // The arena holds the table, its finished columns one after another, and two short vectors.
    const columns = table.length;
    const shadow = 2 * table.length;
    const components = shadow + height;
    const arena = this.fit(components + width);
    const { values } = arena;
    values.set(table);
    for (let column = 0, own = columns; column < width; column++, own += height) {
      for (let row = 0; row < height; row++) values[own + row] = values[row * width + column];
      // Extrapolated polynomials are nearly parallel, and a second pass restores orthogonality.
      for (let pass = 0; column > 0 && pass < 2; pass++) {
        arena.multiplyTransposed(components, own, 0, 1, width, height);
        arena.multiplyTransposed(shadow, components, columns, 1, height, column);
        for (let row = 0; row < height; row++) values[own + row] -= values[shadow + row];
      }
      let square = 0;
      for (let row = 0; row < height; row++) square += values[own + row] * values[own + row];
      const factor = 1 / Math.sqrt(square);
      for (let row = 0; row < height; row++)
        values[row * width + column] = values[own + row] *= factor;
    }
    table.set(values.subarray(0, table.length));
  }

  private fit(length: number): DenseArena {
    if (!this.arena || this.arena.values.length < length) this.arena = createDenseArena(2 * length);
    return this.arena;
  }
}
