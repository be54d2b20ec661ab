// A panel is four rows, or four columns transposed, of a front: packed 4 × 4 tiles, of which the
// first is on the diagonal. Pointers and strides are in bytes.
import { stripAt, stripBytes } from './strips';

// Small tables, in the lowest 512 bytes of memory, which the arena never hands out.
/** The LU factors of the diagonal tile. */
const DIAGONAL: usize = 0;
/** A lower triangular 4 × 4 matrix, with its diagonal inverted. */
const TRIANGLE: usize = 128;
/** The largest magnitude in each line of the last substitution, as pairs. */
const LARGEST: usize = 256;

export function gatherRows(panel: usize, corner: usize, stride: usize, tiles: i32): void {
  for (; tiles > 0; tiles--, corner += 32) {
    for (let row: usize = 0; row < 4; row++, panel += 32) {
      v128.store(panel, v128.load(corner + row * stride));
      v128.store(panel, v128.load(corner + row * stride, 16), 16);
    }
  }
}

/** Transposes two rows of a tile. */
function gatherPair(target: usize, source: usize, stride: usize): void {
  const head0 = v128.load(source);
  const tail0 = v128.load(source, 16);
  const head1 = v128.load(source + stride);
  const tail1 = v128.load(source + stride, 16);
  v128.store(target, f64x2.shuffle(head0, head1, 0, 2));
  v128.store(target, f64x2.shuffle(head0, head1, 1, 3), 32);
  v128.store(target, f64x2.shuffle(tail0, tail1, 0, 2), 64);
  v128.store(target, f64x2.shuffle(tail0, tail1, 1, 3), 96);
}

export function gatherColumns(panel: usize, corner: usize, stride: usize, tiles: i32): void {
  for (; tiles > 0; tiles--, panel += 128, corner += 4 * stride) {
    inline.always(gatherPair(panel, corner, stride));
    inline.always(gatherPair(panel + 16, corner + 2 * stride, stride));
  }
}

function entry(tile: usize, row: i32, column: i32): usize {
  return tile + 32 * row + 8 * column;
}

/**
 * Factors the diagonal tile as it stands, and makes its L the triangle to substitute with. The
 * first `skipped` lines are padding. A zero pivot spoils only the lines after it.
 */
export function prepareRows(panel: usize, skipped: i32): void {
  for (let at: usize = 0; at < 128; at += 16) v128.store(DIAGONAL + at, v128.load(panel + at));
  for (let p = 0; p < 4; p++) {
    if (p < skipped) store<f64>(entry(DIAGONAL, p, p), 1);
    store<f64>(entry(TRIANGLE, p, p), 1);
    const inverse = 1 / load<f64>(entry(DIAGONAL, p, p));
    for (let i = p + 1; i < 4; i++) {
      const multiplier = load<f64>(entry(DIAGONAL, i, p)) * inverse;
      store<f64>(entry(TRIANGLE, i, p), multiplier);
      for (let j = p + 1; j < 4; j++) {
        const at = entry(DIAGONAL, i, j);
        store<f64>(at, load<f64>(at) - multiplier * load<f64>(entry(DIAGONAL, p, j)));
      }
    }
  }
}

/** Makes Uᵀ of the diagonal tile the triangle to substitute with. */
export function prepareColumns(): void {
  for (let p = 0; p < 4; p++) {
    store<f64>(entry(TRIANGLE, p, p), 1 / load<f64>(entry(DIAGONAL, p, p)));
    for (let i = p + 1; i < 4; i++) {
      store<f64>(entry(TRIANGLE, i, p), load<f64>(entry(DIAGONAL, p, i)));
    }
  }
}

/**
 * Makes Cholesky's factor of the diagonal tile the triangle to substitute with, from the tile's
 * upper half, which it mirrors. False if a pivot is not positive.
 */
export function prepareCholesky(panel: usize, skipped: i32): bool {
  for (let i = 0; i < 4; i++) {
    for (let p = 0; p <= i; p++) {
      let rest = load<f64>(entry(panel, p, i));
      store<f64>(entry(panel, i, p), rest);
      for (let k = 0; k < p; k++) {
        rest -= load<f64>(entry(TRIANGLE, i, k)) * load<f64>(entry(TRIANGLE, p, k));
      }
      if (p < i) rest *= load<f64>(entry(TRIANGLE, p, p));
      else if (i < skipped) rest = 1;
      else if (rest > 0) rest = 1 / sqrt(rest);
      else return false;
      store<f64>(entry(TRIANGLE, i, p), rest);
    }
  }
  return true;
}

function times(line: v128, row: i32, column: i32): v128 {
  return f64x2.mul(line, v128.load64_splat(inline.always(entry(TRIANGLE, row, column))));
}

function minus(line: v128, solved: v128, row: i32, column: i32): v128 {
  return f64x2.sub(line, inline.always(times(solved, row, column)));
}

/** Solves with the triangle for the whole panel, and writes the result to the factor's strips. */
export function substitute(
  panel: usize,
  factor: usize,
  corner: i32,
  first: i32,
  summedEnd: i32,
  padded: i32,
): void {
  const skipped = first - corner;
  let largest0 = f64x2.splat(0);
  let largest1 = largest0;
  let largest2 = largest0;
  let largest3 = largest0;
  let target = stripAt(factor, corner, first, summedEnd) + 32 * corner;
  for (let position = corner; position < padded; position += 4, panel += 128) {
    for (let half: usize = 0; half < 32; half += 16) {
      const line0 = inline.always(times(v128.load(panel + half), 0, 0));
      if (skipped < 1) v128.store(target + half, line0);
      let line1 = inline.always(minus(v128.load(panel + half, 32), line0, 1, 0));
      line1 = inline.always(times(line1, 1, 1));
      if (skipped < 2) v128.store(target + half + 32, line1);
      let line2 = inline.always(minus(v128.load(panel + half, 64), line0, 2, 0));
      line2 = inline.always(minus(line2, line1, 2, 1));
      line2 = inline.always(times(line2, 2, 2));
      if (skipped < 3) v128.store(target + half + 64, line2);
      let line3 = inline.always(minus(v128.load(panel + half, 96), line0, 3, 0));
      line3 = inline.always(minus(line3, line1, 3, 1));
      line3 = inline.always(minus(line3, line2, 3, 2));
      line3 = inline.always(times(line3, 3, 3));
      v128.store(target + half + 96, line3);
      largest0 = f64x2.pmax(largest0, f64x2.abs(line0));
      largest1 = f64x2.pmax(largest1, f64x2.abs(line1));
      largest2 = f64x2.pmax(largest2, f64x2.abs(line2));
      largest3 = f64x2.pmax(largest3, f64x2.abs(line3));
    }
    target += inline.always(stripBytes(position, first, summedEnd));
  }
  v128.store(LARGEST, largest0);
  v128.store(LARGEST, largest1, 16);
  v128.store(LARGEST, largest2, 32);
  v128.store(LARGEST, largest3, 48);
}

export function largestInLine(line: i32): f64 {
  return max(load<f64>(LARGEST + 16 * line), load<f64>(LARGEST + 16 * line, 8));
}
