import type { Space } from '@slabwise/core';
import { basisAt, cellRule } from '@slabwise/fe-spaces';
import { createDenseArena, type DenseArena } from '@slabwise/sparse';
import { sizeOf } from './ghost-penalty.js';

/** Gives AᵀB, for tables by rows whose rows have the given widths. It lasts until the next call. */
type Multiply = (a: Float64Array, aWidth: number, b: Float64Array, bWidth: number) => Float64Array;

/**
 * Makes the matrix of h^-2 (u - Pu, v - Pv) on some pieces, of which the root comes first.
 *
 * Let C take u to Pu in orthonormal polynomials. In the product that h^-2 weights, let D be the Gram
 * matrix of the pieces' functions, G that of the polynomials, and B the mixed one. The matrix is then
 * D + X + Xᵀ for X = Cᵀ(GC/2 - B), which takes work in proportion to its size.
 */
export function projectionErrors(space: Space): (pieces: readonly number[]) => Float64Array {
  const { mesh, pieceToCell } = space.active;
  const { size, order } = space.element;
  const multiply = multiplier();
  return (pieces) => {
    const width = pieces.length * size;
    const rules = pieces.map((piece) => cellRule(mesh, pieceToCell[piece], 2 * order));
    const sample = (piece: number, { points, weights }: (typeof rules)[0]): Float64Array =>
      scaleRows(basisAt(space, piece, points), weights);
    const length = rules[0].weights.length * size;
    const polynomials = new Float64Array(pieces.length * length);
    rules.forEach((rule, k) => polynomials.set(sample(pieces[0], rule), k * length));
    orthonormalise(polynomials, size);

    const matrix = new Float64Array(width * width);
    const projection = new Float64Array(size * width);
    const mixed = new Float64Array(size * width);
    const gram = new Float64Array(size * size);
    pieces.forEach((piece, k) => {
      const scale = sizeOf(space, piece) ** -2;
      const own = sample(piece, rules[k]);
      const shared = polynomials.subarray(k * length, (k + 1) * length);
      addBlock(matrix, k * size * (width + 1), width, scale, multiply(own, size, own, size), size);
      addBlock(gram, 0, size, scale / 2, multiply(shared, size, shared, size), size);
      const components = multiply(shared, size, own, size);
      addBlock(projection, k * size, width, 1, components, size);
      addBlock(mixed, k * size, width, -scale, components, size);
    });
    addBlock(mixed, 0, width, 1, multiply(gram, size, projection, width), width);
    addWithTranspose(matrix, multiply(projection, width, mixed, width), width);
    return matrix;
  };
}

function multiplier(): Multiply {
  let arena: DenseArena | undefined;
  return (a, aWidth, b, bWidth) => {
    const product = a.length + b.length;
    const end = product + aWidth * bWidth;
    if (!arena || arena.values.length < end) arena = createDenseArena(4 * end);
    arena.values.set(a);
    arena.values.set(b, a.length);
    arena.multiplyTransposed(product, 0, a.length, aWidth, bWidth, a.length / aWidth);
    return arena.values.subarray(product, end);
  };
}

/** By the roots of the weights, which turns integrals into dot products. */
function scaleRows(table: Float64Array, weights: Float64Array): Float64Array {
  const width = table.length / weights.length;
  for (let point = 0, at = 0; point < weights.length; point++) {
    const root = Math.sqrt(weights[point]);
    for (const end = at + width; at < end; at++) table[at] *= root;
  }
  return table;
}

/** The columns of a table by rows, in place. */
function orthonormalise(table: Float64Array, width: number): void {
  const components = new Float64Array(width);
  for (let column = 0; column < width; column++) {
    // Extrapolated polynomials are nearly parallel, and a second pass restores orthogonality.
    removeComponents(table, width, column, components);
    const factor = removeComponents(table, width, column, components) ** -0.5;
    for (let at = column; at < table.length; at += width) table[at] *= factor;
  }
}

/** Takes from a column its components along the earlier ones. Returns the square of what is left. */
function removeComponents(
  table: Float64Array,
  width: number,
  column: number,
  components: Float64Array,
): number {
  components.fill(0);
  for (let row = 0; row < table.length; row += width) {
    const entry = table[row + column];
    for (let i = 0; i < column; i++) components[i] += entry * table[row + i];
  }
  let square = 0;
  for (let row = 0; row < table.length; row += width) {
    let entry = table[row + column];
    for (let i = 0; i < column; i++) entry -= components[i] * table[row + i];
    table[row + column] = entry;
    square += entry * entry;
  }
  return square;
}

function addBlock(
  target: Float64Array,
  corner: number,
  stride: number,
  factor: number,
  block: Float64Array,
  width: number,
): void {
  for (let at = 0, row = corner; at < block.length; row += stride)
    for (let j = 0; j < width; j++) target[row + j] += factor * block[at++];
}

function addWithTranspose(target: Float64Array, square: Float64Array, width: number): void {
  for (let i = 0; i < width; i++)
    for (let j = 0; j < width; j++)
      target[i * width + j] += square[i * width + j] + square[j * width + i];
}
