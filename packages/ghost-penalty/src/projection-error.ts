import type { Space } from '@slabwise/core';
import { basisAt, cellRule } from '@slabwise/fe-spaces';
import { sizeOf } from './ghost-penalty.js';
import { Tables } from './tables.js';

/**
 * Makes the matrix of h^-2 (u - Pu, v - Pv) on some pieces, of which the root comes first.
 *
 * Let C take u to Pu in orthonormal polynomials. In the product that h^-2 weights, let D be the Gram
 * matrix of the pieces' functions, G that of the polynomials, and B the mixed one. The matrix is then
 * D + X + Xᵀ for X = Cᵀ(GC/2 - B), which takes work in proportion to its number of entries.
 */
export function projectionErrors(space: Space): (pieces: readonly number[]) => Float64Array {
  const { mesh, pieceToCell } = space.active;
  const { size, order } = space.element;
  const tables = new Tables();
  return (pieces) => {
    const width = pieces.length * size;
    const rules = pieces.map((piece) => cellRule(mesh, pieceToCell[piece], 2 * order));
    const sample = (piece: number, { points, weights }: (typeof rules)[0]): Float64Array =>
      scaleRows(basisAt(space, piece, points), weights);
    const length = rules[0].weights.length * size;
    const polynomials = new Float64Array(pieces.length * length);
    rules.forEach((rule, k) => polynomials.set(sample(pieces[0], rule), k * length));
    tables.orthonormalise(polynomials, size);

    const matrix = new Float64Array(width * width);
    const projection = new Float64Array(size * width);
    const mixed = new Float64Array(size * width);
    const gram = new Float64Array(size * size);
    pieces.forEach((piece, k) => {
      const scale = sizeOf(space, piece) ** -2;
      const own = sample(piece, rules[k]);
      const shared = polynomials.subarray(k * length, (k + 1) * length);
      addBlock(
        matrix,
        k * size * (width + 1),
        width,
        scale,
        tables.multiply(own, size, own, size),
        size,
      );
      addBlock(gram, 0, size, scale / 2, tables.multiply(shared, size, shared, size), size);
      const components = tables.multiply(shared, size, own, size);
      addBlock(projection, k * size, width, 1, components, size);
      addBlock(mixed, k * size, width, -scale, components, size);
    });
    addBlock(mixed, 0, width, 1, tables.multiply(gram, size, projection, width), width);
    addWithTranspose(matrix, tables.multiply(projection, width, mixed, width), width);
    return matrix;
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
