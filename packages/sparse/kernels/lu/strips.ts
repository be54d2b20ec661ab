// The factors of a front are kept in strips: four rows of L, or four columns of U, with the four
// entries of each pivot side by side. So L and Uᵀ look alike, and products need no repacking.
// A strip ends at its diagonal tile. Pointers and strides are in bytes.
import { isSingle, lineBytes } from './precision';

/** The entries before the strip at `position`, a multiple of four. */
export function entriesBefore(position: i32, first: i32, summedEnd: i32): usize {
  const triangle = <usize>min(position, summedEnd);
  const rectangle = <usize>position - triangle;
  return (triangle * (triangle + 4)) / 2 + rectangle * summedEnd - <usize>position * first;
}

/** The strip at `position`: the entries of pivot p start p lines further on. */
export function stripAt<T>(factor: usize, position: i32, first: i32, summedEnd: i32): usize {
  return (
    factor +
    sizeof<T>() * inline.always(entriesBefore(position, first, summedEnd)) -
    lineBytes<T>() * first
  );
}

/** From the strip at `position` to the next. */
export function stripBytes<T>(position: i32, first: i32, summedEnd: i32): usize {
  return lineBytes<T>() * (min(position + 4, summedEnd) - first);
}

function minusProduct<T>(sum: v128, factor: v128, entries: v128): v128 {
  return v128.sub<T>(sum, v128.mul<T>(factor, entries));
}

/**
 * C -= AᵀB for four rows of two vectors, over `bytes` of the strips. `bytes` is positive. In double
 * precision that is one tile. In single precision it is two, of which the second lies `cStep` and
 * `bStep` further on. With steps of 0 they are the same.
 */
export function subtractTiles<T>(
  c: usize,
  cStep: usize,
  stride: usize,
  a: usize,
  b: usize,
  bStep: usize,
  bytes: usize,
): void {
  const c1 = c + stride;
  const c2 = c1 + stride;
  const c3 = c2 + stride;
  let head0 = v128.load(c);
  let tail0 = v128.load(c + cStep);
  let head1 = v128.load(c1);
  let tail1 = v128.load(c1 + cStep);
  let head2 = v128.load(c2);
  let tail2 = v128.load(c2 + cStep);
  let head3 = v128.load(c3);
  let tail3 = v128.load(c3 + cStep);
  const end = a + bytes;
  do {
    const head = v128.load(b);
    const tail = isSingle<T>() ? v128.load(b + bStep) : v128.load(b, 16);
    let factor = v128.load_splat<T>(a);
    head0 = inline.always(minusProduct<T>(head0, factor, head));
    tail0 = inline.always(minusProduct<T>(tail0, factor, tail));
    factor = v128.load_splat<T>(a, sizeof<T>());
    head1 = inline.always(minusProduct<T>(head1, factor, head));
    tail1 = inline.always(minusProduct<T>(tail1, factor, tail));
    factor = v128.load_splat<T>(a, 2 * sizeof<T>());
    head2 = inline.always(minusProduct<T>(head2, factor, head));
    tail2 = inline.always(minusProduct<T>(tail2, factor, tail));
    factor = v128.load_splat<T>(a, 3 * sizeof<T>());
    head3 = inline.always(minusProduct<T>(head3, factor, head));
    tail3 = inline.always(minusProduct<T>(tail3, factor, tail));
    a += lineBytes<T>();
    b += lineBytes<T>();
  } while (a !== end);
  v128.store(c, head0);
  v128.store(c + cStep, tail0);
  v128.store(c1, head1);
  v128.store(c1 + cStep, tail1);
  v128.store(c2, head2);
  v128.store(c2 + cStep, tail2);
  v128.store(c3, head3);
  v128.store(c3 + cStep, tail3);
}
