// LU with row exchanges for a small matrix, packed by rows. Exported functions count elements.
import { addScaledBytes, dotBytes } from '../block-rows';

function exchange(a: usize, b: usize, bytes: usize): void {
  for (let k: usize = 0; k < bytes; k += 8) {
    const kept = load<f64>(a + k);
    store<f64>(a + k, load<f64>(b + k));
    store<f64>(b + k, kept);
  }
}

/** Eliminates column `k` below the diagonal. Returns the row that it took as the pivot's, or -1. */
function eliminateColumn(matrix: usize, size: usize, k: usize): i32 {
  const stride: usize = 8 * size;
  let best = k;
  let largest = 0.0;
  for (let row = k; row < size; row++) {
    const magnitude = abs(load<f64>(matrix + stride * row + 8 * k));
    if (magnitude > largest) {
      largest = magnitude;
      best = row;
    }
  }
  if (!(largest > 0 && largest < Infinity)) return -1;
  if (best !== k) exchange(matrix + stride * k, matrix + stride * best, stride);
  const pivot = matrix + stride * k + 8 * k;
  const inverse = 1 / load<f64>(pivot);
  store<f64>(pivot, inverse);
  for (let at = pivot + stride; at < matrix + stride * size; at += stride) {
    const multiplier = load<f64>(at) * inverse;
    store<f64>(at, multiplier);
    inline.always(addScaledBytes(at + 8, -multiplier, pivot + 8, stride - 8 * k - 8));
  }
  return <i32>best;
}

/** Factors in place, with the pivots inverted. Returns false if the matrix is singular. */
export function factorDense(matrix: usize, exchanges: usize, size: usize): bool {
  for (let k: usize = 0; k < size; k++) {
    const row = eliminateColumn(8 * matrix, size, k);
    if (row < 0) return false;
    store<i32>(4 * (exchanges + k), row);
  }
  return true;
}

/** Solves in place. */
export function solveDense(matrix: usize, exchanges: usize, size: usize, vector: usize): void {
  const x: usize = 8 * vector;
  for (let k: usize = 0; k < size; k++) {
    const other = x + 8 * load<usize>(4 * (exchanges + k));
    const value = load<f64>(other);
    store<f64>(other, load<f64>(x + 8 * k));
    store<f64>(x + 8 * k, value - inline.always(dotBytes(8 * (matrix + size * k), x, 8 * k)));
  }
  for (let done: usize = 0; done < size; done++) {
    const k = size - 1 - done;
    const pivot: usize = 8 * (matrix + size * k + k);
    const known = inline.always(dotBytes(pivot + 8, x + 8 * k + 8, 8 * done));
    store<f64>(x + 8 * k, (load<f64>(x + 8 * k) - known) * load<f64>(pivot));
  }
}

/** Writes the inverse by columns, and overwrites the matrix. False if it is singular. */
export function invertDense(matrix: usize, exchanges: usize, size: usize, inverse: usize): bool {
  if (!factorDense(matrix, exchanges, size)) return false;
  for (let column: usize = 0; column < size; column++, inverse += size) {
    for (let row: usize = 0; row < size; row++) {
      store<f64>(8 * (inverse + row), row === column ? 1 : 0);
    }
    solveDense(matrix, exchanges, size, inverse);
  }
  return true;
}
