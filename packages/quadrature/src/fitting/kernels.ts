import { QuadratureArena } from '@slabwise/sparse/internal';
import type { Tetrahedra } from './tetrahedra.js';

/** The numbers that `Tetrahedra.writeScaled` gives for each. */
const TETRAHEDRON = 13;

/** Made on first use, since it has a WebAssembly memory. It keeps nothing between calls. */
let shared: QuadratureArena | undefined;

function emptyArena(): QuadratureArena {
  (shared ??= new QuadratureArena()).reset();
  return shared;
}

/**
 * Positive multiples of at most as many columns as there are rows, that add up to the target within
 * the tolerance. Nothing if it finds none. The matrix is stored by columns, with entries of about 1.
 */
export function solveNonnegative(
  matrix: Float64Array,
  target: Float64Array,
  tolerance: number,
): { columns: Float64Array; weights: Float64Array } | undefined {
  const arena = emptyArena();
  const height = target.length;
  const count = matrix.length / height;
  const width = (count + 4) & ~3;
  const source = arena.allocate(matrix.length + height);
  const out = arena.allocate(3 * height);
  const work = arena.allocate((height + 1) * width);
  const { values, kernels } = arena;
  values.set(matrix, source);
  values.set(target, source + matrix.length);
  const found = kernels.solveNonnegative(source, height, count, tolerance, out, work, width);
  if (found === 0) return undefined;
  const result = values.slice(out, out + height + found);
  return { weights: result.subarray(0, found), columns: result.subarray(height) };
}

/**
 * For each monomial, the sum over the tetrahedra of the volume times its coefficient in the product
 * of 1 / (1 - v . t) over the scaled vertices v. `parents` has the three of one degree less.
 */
export function sumPowerSeries(parents: Int32Array, body: Tetrahedra): Float64Array {
  const arena = emptyArena();
  const size = parents.length / 3;
  const count = (body.volumes.length + 1) & ~1;
  const table = arena.allocateIntegers(parents.length);
  const tetrahedra = arena.allocate(TETRAHEDRON * count);
  const sums = arena.allocate(size);
  const work = arena.allocate(4 * size + 2);
  const { values, integers, kernels } = arena;
  integers.set(parents, table);
  values.fill(0, tetrahedra + TETRAHEDRON * body.volumes.length, tetrahedra + TETRAHEDRON * count);
  body.writeScaled(values, tetrahedra);
  kernels.sumPowerSeries(sums, table, size, tetrahedra, count, work);
  return values.slice(sums, sums + size);
}
