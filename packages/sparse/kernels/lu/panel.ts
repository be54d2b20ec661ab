// A panel is four rows, or four columns transposed, of a front: packed 4 × 4 tiles, of which the
// first is on the diagonal. Pointers and strides are in bytes.
import { isSingle, leastPivot, lineBytes, withoutNegligible } from './precision';
import { stripAt, stripBytes } from './strips';

// Small tables, in the lowest 512 bytes of memory, which the arena never hands out.
/** The LU factors of the diagonal tile. */
const DIAGONAL: usize = 0;
/** A lower triangular 4 × 4 matrix, with its diagonal inverted. */
const TRIANGLE: usize = 128;
/** The largest magnitude in each line of the last substitution, by lanes. */
const LARGEST: usize = 256;

export function gatherRows<T>(panel: usize, corner: usize, stride: usize, tiles: i32): void {
  for (; tiles > 0; tiles--, corner += lineBytes<T>()) {
    for (let row: usize = 0; row < 4; row++, panel += lineBytes<T>()) {
      v128.store(panel, v128.load(corner + row * stride));
      if (!isSingle<T>()) v128.store(panel, v128.load(corner + row * stride, 16), 16);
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

/** Transposes a tile in single precision. */
function gatherSingles(target: usize, source: usize, stride: usize): void {
  for (let half: usize = 0; half < 16; half += 8, source += 2 * stride) {
    const head = f32x4.shuffle(v128.load(source), v128.load(source + stride), 0, 4, 1, 5);
    const tail = f32x4.shuffle(v128.load(source), v128.load(source + stride), 2, 6, 3, 7);
    v128.store64_lane(target + half, head, 0);
    v128.store64_lane(target + half, head, 1, 16);
    v128.store64_lane(target + half, tail, 0, 32);
    v128.store64_lane(target + half, tail, 1, 48);
  }
}

export function gatherColumns<T>(panel: usize, corner: usize, stride: usize, tiles: i32): void {
  for (; tiles > 0; tiles--, panel += 4 * lineBytes<T>(), corner += 4 * stride) {
    if (isSingle<T>()) inline.always(gatherSingles(panel, corner, stride));
    else {
      inline.always(gatherPair(panel, corner, stride));
      inline.always(gatherPair(panel + 16, corner + 2 * stride, stride));
    }
  }
}

function entry<T>(tile: usize, row: i32, column: i32): usize {
  return tile + lineBytes<T>() * row + sizeof<T>() * column;
}

/**
 * Factors the diagonal tile as it stands, and makes its L the triangle to substitute with. The
 * first `skipped` lines are padding. A zero pivot spoils only the lines after it.
 */
export function prepareRows<T>(panel: usize, skipped: i32): void {
  for (let at: usize = 0; at < 4 * lineBytes<T>(); at += 16)
    v128.store(DIAGONAL + at, v128.load(panel + at));
  for (let p = 0; p < 4; p++) {
    if (p < skipped) store<T>(entry<T>(DIAGONAL, p, p), 1);
    store<T>(entry<T>(TRIANGLE, p, p), 1);
    const inverse = <T>1 / load<T>(entry<T>(DIAGONAL, p, p));
    for (let i = p + 1; i < 4; i++) {
      const multiplier = load<T>(entry<T>(DIAGONAL, i, p)) * inverse;
      store<T>(entry<T>(TRIANGLE, i, p), multiplier);
      for (let j = p + 1; j < 4; j++) {
        const at = entry<T>(DIAGONAL, i, j);
        store<T>(at, load<T>(at) - multiplier * load<T>(entry<T>(DIAGONAL, p, j)));
      }
    }
  }
}

/** Makes Uᵀ of the diagonal tile the triangle to substitute with. */
export function prepareColumns<T>(): void {
  for (let p = 0; p < 4; p++) {
    store<T>(entry<T>(TRIANGLE, p, p), <T>1 / load<T>(entry<T>(DIAGONAL, p, p)));
    for (let i = p + 1; i < 4; i++) {
      store<T>(entry<T>(TRIANGLE, i, p), load<T>(entry<T>(DIAGONAL, p, i)));
    }
  }
}

/**
 * Makes Cholesky's factor of the diagonal tile the triangle to substitute with, from the tile's
 * upper half, which it mirrors. False if a pivot is not clearly positive.
 */
export function prepareCholesky<T>(panel: usize, skipped: i32): bool {
  for (let i = 0; i < 4; i++) {
    for (let p = 0; p <= i; p++) {
      let rest = load<T>(entry<T>(panel, p, i));
      store<T>(entry<T>(panel, i, p), rest);
      for (let k = 0; k < p; k++) {
        rest -= load<T>(entry<T>(TRIANGLE, i, k)) * load<T>(entry<T>(TRIANGLE, p, k));
      }
      if (p < i) rest *= load<T>(entry<T>(TRIANGLE, p, p));
      else if (i < skipped) rest = 1;
      else if (<f64>rest > leastPivot<T>()) rest = <T>1 / sqrt<T>(rest);
      else return false;
      store<T>(entry<T>(TRIANGLE, i, p), rest);
    }
  }
  return true;
}

function times<T>(line: v128, row: i32, column: i32): v128 {
  return v128.mul<T>(line, v128.load_splat<T>(inline.always(entry<T>(TRIANGLE, row, column))));
}

function minus<T>(line: v128, solved: v128, row: i32, column: i32): v128 {
  return v128.sub<T>(line, inline.always(times<T>(solved, row, column)));
}

function finished<T>(line: v128, row: i32): v128 {
  return inline.always(withoutNegligible<T>(inline.always(times<T>(line, row, row))));
}

/** Solves with the triangle for the whole panel, and writes the result to the factor's strips. */
export function substitute<T>(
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
  let target = stripAt<T>(factor, corner, first, summedEnd) + lineBytes<T>() * corner;
  for (let position = corner; position < padded; position += 4, panel += 4 * lineBytes<T>()) {
    for (let half: usize = 0; half < lineBytes<T>(); half += 16) {
      const line0 = inline.always(finished<T>(v128.load(panel + half), 0));
      if (skipped < 1) v128.store(target + half, line0);
      let line1 = inline.always(minus<T>(v128.load(panel + half, 4 * sizeof<T>()), line0, 1, 0));
      line1 = inline.always(finished<T>(line1, 1));
      if (skipped < 2) v128.store(target + half + lineBytes<T>(), line1);
      let line2 = inline.always(minus<T>(v128.load(panel + half, 8 * sizeof<T>()), line0, 2, 0));
      line2 = inline.always(minus<T>(line2, line1, 2, 1));
      line2 = inline.always(finished<T>(line2, 2));
      if (skipped < 3) v128.store(target + half + 2 * lineBytes<T>(), line2);
      let line3 = inline.always(minus<T>(v128.load(panel + half, 12 * sizeof<T>()), line0, 3, 0));
      line3 = inline.always(minus<T>(line3, line1, 3, 1));
      line3 = inline.always(minus<T>(line3, line2, 3, 2));
      line3 = inline.always(finished<T>(line3, 3));
      v128.store(target + half + 3 * lineBytes<T>(), line3);
      largest0 = v128.pmax<T>(largest0, v128.abs<T>(line0));
      largest1 = v128.pmax<T>(largest1, v128.abs<T>(line1));
      largest2 = v128.pmax<T>(largest2, v128.abs<T>(line2));
      largest3 = v128.pmax<T>(largest3, v128.abs<T>(line3));
    }
    target += inline.always(stripBytes<T>(position, first, summedEnd));
  }
  v128.store(LARGEST, largest0);
  v128.store(LARGEST, largest1, 16);
  v128.store(LARGEST, largest2, 32);
  v128.store(LARGEST, largest3, 48);
}

export function largestInLine<T>(line: i32): f64 {
  let largest = load<T>(LARGEST + 16 * line);
  for (let lane = sizeof<T>(); lane < 16; lane += sizeof<T>())
    largest = max<T>(largest, load<T>(LARGEST + 16 * line + lane));
  return <f64>largest;
}
