// The factors of a front are kept in strips: four rows of L, or four columns of U, with the four
// entries of each pivot side by side. So L and Uᵀ look alike, and products need no repacking.
// A strip ends at its diagonal tile. Pointers and strides are in bytes.

/** The entries before the strip at `position`, a multiple of four. */
export function entriesBefore(position: i32, first: i32, summedEnd: i32): usize {
  const triangle = <usize>min(position, summedEnd);
  const rectangle = <usize>position - triangle;
  return (triangle * (triangle + 4)) / 2 + rectangle * summedEnd - <usize>position * first;
}

/** The strip at `position`: the entries of pivot p start 32 p bytes further on. */
export function stripAt(factor: usize, position: i32, first: i32, summedEnd: i32): usize {
  return factor + 8 * inline.always(entriesBefore(position, first, summedEnd)) - 32 * first;
}

/** From the strip at `position` to the next. */
export function stripBytes(position: i32, first: i32, summedEnd: i32): usize {
  return 32 * (min(position + 4, summedEnd) - first);
}

/** C -= AᵀB for a 4 × 4 tile, over `bytes` of two strips. `bytes` is positive. */
export function subtractTile(c: usize, stride: usize, a: usize, b: usize, bytes: usize): void {
  const c1 = c + stride;
  const c2 = c1 + stride;
  const c3 = c2 + stride;
  let head0 = v128.load(c);
  let tail0 = v128.load(c, 16);
  let head1 = v128.load(c1);
  let tail1 = v128.load(c1, 16);
  let head2 = v128.load(c2);
  let tail2 = v128.load(c2, 16);
  let head3 = v128.load(c3);
  let tail3 = v128.load(c3, 16);
  const end = a + bytes;
  do {
    const head = v128.load(b);
    const tail = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    head0 = f64x2.sub(head0, f64x2.mul(factor, head));
    tail0 = f64x2.sub(tail0, f64x2.mul(factor, tail));
    factor = v128.load64_splat(a, 8);
    head1 = f64x2.sub(head1, f64x2.mul(factor, head));
    tail1 = f64x2.sub(tail1, f64x2.mul(factor, tail));
    factor = v128.load64_splat(a, 16);
    head2 = f64x2.sub(head2, f64x2.mul(factor, head));
    tail2 = f64x2.sub(tail2, f64x2.mul(factor, tail));
    factor = v128.load64_splat(a, 24);
    head3 = f64x2.sub(head3, f64x2.mul(factor, head));
    tail3 = f64x2.sub(tail3, f64x2.mul(factor, tail));
    a += 32;
    b += 32;
  } while (a !== end);
  v128.store(c, head0);
  v128.store(c, tail0, 16);
  v128.store(c1, head1);
  v128.store(c1, tail1, 16);
  v128.store(c2, head2);
  v128.store(c2, tail2, 16);
  v128.store(c3, head3);
  v128.store(c3, tail3, 16);
}
