// C = AᵀB for small packed matrices. Pointers and strides are in bytes.

/** Stores one row of a tile. `last` is the offset of its last pair of columns. */
function storeRow(c: usize, pairs: i32, last: usize, head: v128, middle: v128, tail: v128): void {
  if (pairs > 1) v128.store(c, head);
  if (pairs > 2) v128.store(c, middle, 16);
  v128.store(c + last, tail);
}

/**
 * A tile of `height` rows and `pairs` pairs of columns, held in registers. Both are constants at
 * every call, so the branches fold away. An odd width makes the last pair overlap the one before.
 */
function tile(
  height: i32,
  pairs: i32,
  c: usize,
  a: usize,
  b: usize,
  aStride: usize,
  bStride: usize,
  last: usize,
  depth: i32,
): void {
  const zero = f64x2.splat(0);
  let head0 = zero,
    middle0 = zero,
    tail0 = zero;
  let head1 = zero,
    middle1 = zero,
    tail1 = zero;
  let head2 = zero,
    middle2 = zero,
    tail2 = zero;
  let head3 = zero,
    tail3 = zero;
  for (let left = depth; left > 0; left--) {
    const head = pairs > 1 ? v128.load(b) : zero;
    const middle = pairs > 2 ? v128.load(b, 16) : zero;
    const tail = v128.load(b + last);
    let factor = v128.load64_splat(a);
    if (pairs > 1) head0 = f64x2.add(head0, f64x2.mul(factor, head));
    if (pairs > 2) middle0 = f64x2.add(middle0, f64x2.mul(factor, middle));
    tail0 = f64x2.add(tail0, f64x2.mul(factor, tail));
    if (height > 1) {
      factor = v128.load64_splat(a, 8);
      if (pairs > 1) head1 = f64x2.add(head1, f64x2.mul(factor, head));
      if (pairs > 2) middle1 = f64x2.add(middle1, f64x2.mul(factor, middle));
      tail1 = f64x2.add(tail1, f64x2.mul(factor, tail));
    }
    if (height > 2) {
      factor = v128.load64_splat(a, 16);
      if (pairs > 1) head2 = f64x2.add(head2, f64x2.mul(factor, head));
      if (pairs > 2) middle2 = f64x2.add(middle2, f64x2.mul(factor, middle));
      tail2 = f64x2.add(tail2, f64x2.mul(factor, tail));
    }
    if (height > 3) {
      factor = v128.load64_splat(a, 24);
      if (pairs > 1) head3 = f64x2.add(head3, f64x2.mul(factor, head));
      tail3 = f64x2.add(tail3, f64x2.mul(factor, tail));
    }
    a += aStride;
    b += bStride;
  }
  inline.always(storeRow(c, pairs, last, head0, middle0, tail0));
  if (height > 1) inline.always(storeRow(c + bStride, pairs, last, head1, middle1, tail1));
  if (height > 2) inline.always(storeRow(c + 2 * bStride, pairs, last, head2, middle2, tail2));
  if (height > 3) inline.always(storeRow(c + 3 * bStride, pairs, last, head3, zero, tail3));
}

/** `height` rows of C, which has two columns or more. */
function strip(
  height: i32,
  c: usize,
  a: usize,
  b: usize,
  aStride: usize,
  bStride: usize,
  depth: i32,
): void {
  // Four rows of three pairs would need more than the sixteen vector registers.
  const widest: usize = height > 3 ? 32 : 48;
  let done: usize = 0;
  while (bStride - done > widest) {
    inline.always(tile(height, 2, c + done, a, b + done, aStride, bStride, 16, depth));
    done += 32;
  }
  const rest = bStride - done;
  if (height <= 3 && rest > 32) {
    inline.always(tile(height, 3, c + done, a, b + done, aStride, bStride, rest - 16, depth));
  } else if (rest > 16) {
    inline.always(tile(height, 2, c + done, a, b + done, aStride, bStride, rest - 16, depth));
  } else {
    inline.always(
      tile(height, 1, c + bStride - 16, a, b + bStride - 16, aStride, bStride, 0, depth),
    );
  }
}

function dot(a: usize, b: usize, length: i32): f64 {
  let sums = f64x2.splat(0);
  for (; length > 1; length -= 2, a += 16, b += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(a), v128.load(b)));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return length ? sum + load<f64>(a) * load<f64>(b) : sum;
}

function product(c: usize, a: usize, b: usize, rows: i32, columns: i32, depth: i32): void {
  const aStride = <usize>rows * 8;
  const bStride = <usize>columns * 8;
  while (rows > 0) {
    // Strips of three avoid leaving one or two rows over, which run at half the speed.
    const height = rows < 4 ? rows : rows % 4 === 0 ? 4 : 3;
    if (height === 4) inline.always(strip(4, c, a, b, aStride, bStride, depth));
    else if (height === 3) inline.always(strip(3, c, a, b, aStride, bStride, depth));
    else if (height === 2) inline.always(strip(2, c, a, b, aStride, bStride, depth));
    else inline.always(strip(1, c, a, b, aStride, bStride, depth));
    rows -= height;
    a += <usize>height * 8;
    c += <usize>height * bStride;
  }
}

/** Here alone, `c`, `a` and `b` count doubles, so that JavaScript can call it with no wrapper. */
export function multiplyTransposed(
  c: usize,
  a: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
): void {
  if (rows < 1 || columns < 1) return;
  if (columns > 1) product(c * 8, a * 8, b * 8, rows, columns, depth);
  // A single column is laid out like its transpose, BᵀA.
  else if (rows > 1) product(c * 8, b * 8, a * 8, 1, rows, depth);
  else store<f64>(c * 8, dot(a * 8, b * 8, depth));
}
