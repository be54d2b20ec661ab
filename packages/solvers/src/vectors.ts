/** Its multiples, modulo 1, spread evenly and follow no lattice. */
export const GOLDEN_RATIO = 1.618033988749895;

/** Squares that underflow are lost in the round-off of a larger sum than this. */
const LEAST_SAFE_SQUARE = 1e-200;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor * source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Whether a sum of squares has neither overflowed nor lost anything to underflow. */
export function isSafeSquare(square: number): boolean {
  return square > LEAST_SAFE_SQUARE && square < Infinity;
}

/** The 2-norm, safe from overflow and underflow. NaN if an entry is not finite. */
export function norm(vector: Float64Array): number {
  const square = dot(vector, vector);
  if (isSafeSquare(square)) return Math.sqrt(square);
  let largest = Number.MIN_VALUE;
  for (let i = 0; i < vector.length; i++) {
    if (Math.abs(vector[i]) > largest) largest = Math.abs(vector[i]);
  }
  let sum = 0;
  for (let i = 0; i < vector.length; i++) {
    const ratio = vector[i] / largest;
    sum += ratio * ratio;
  }
  return largest * Math.sqrt(sum);
}

/** The same scattered numbers in [-1, 1) for the same seed, so that results repeat. */
export function scatteredVector(length: number, seed: number): Float64Array {
  let state = seed + 1;
  return new Float64Array(length).map(() => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return (state | 0) / 2 ** 31;
  });
}
