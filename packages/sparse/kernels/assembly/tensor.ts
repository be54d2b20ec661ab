// Sums over scattered points of products of one function per axis. A "line" holds one such function at
// all `count` points, and the lines of an axis follow one another. The points come in segments, one for
// each rule, whose `starts` are even. Offsets count doubles, or integers for `starts`.
import { Integers, Numbers } from '../lists';

/** Writes the Chebyshev polynomials below `width` at (x - origin) * scale - 1. Each segment has its origin. */
export function chebyshevLines(
  out: usize,
  width: i32,
  x: usize,
  starts: usize,
  segments: i32,
  origins: usize,
  scale: f64,
): void {
  const bounds = Integers.at(starts);
  const line = <usize>bounds[segments] * 8;
  const one = f64x2.splat(1);
  for (let segment = 0; segment < segments; segment++) {
    const origin = f64x2.splat(Numbers.at(origins)[segment]);
    for (
      let at = <usize>bounds[segment] * 8, end = <usize>bounds[segment + 1] * 8;
      at < end;
      at += 16
    ) {
      let current = f64x2.sub(
        f64x2.mul(f64x2.sub(v128.load(x * 8 + at), origin), f64x2.splat(scale)),
        one,
      );
      const twice = f64x2.add(current, current);
      let previous = one;
      for (let k = 0, target = out * 8 + at; k < width; k++, target += line) {
        v128.store(target, previous);
        const next = f64x2.sub(f64x2.mul(twice, current), previous);
        previous = current;
        current = next;
      }
    }
  }
}

function addTotal(out: usize, pair: v128): void {
  store<f64>(out, load<f64>(out) + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1));
}

/** Adds the sums of w * y * x_k for `width` lines x_k, `step` bytes apart. The width is constant at each call, and at most 5. */
function sumLines(
  width: i32,
  out: usize,
  step: usize,
  w: usize,
  y: usize,
  x: usize,
  line: usize,
  from: usize,
  end: usize,
): void {
  let sum0 = f64x2.splat(0),
    sum1 = sum0,
    sum2 = sum0,
    sum3 = sum0,
    sum4 = sum0;
  for (let at = from; at < end; at += 16) {
    const factor = f64x2.mul(v128.load(w + at), v128.load(y + at));
    sum0 = f64x2.add(sum0, f64x2.mul(factor, v128.load(x + at)));
    sum1 = f64x2.add(sum1, f64x2.mul(factor, v128.load(x + line + at)));
    if (width > 2) sum2 = f64x2.add(sum2, f64x2.mul(factor, v128.load(x + 2 * line + at)));
    if (width > 3) sum3 = f64x2.add(sum3, f64x2.mul(factor, v128.load(x + 3 * line + at)));
    if (width > 4) sum4 = f64x2.add(sum4, f64x2.mul(factor, v128.load(x + 4 * line + at)));
  }
  inline.always(addTotal(out, sum0));
  inline.always(addTotal(out + step, sum1));
  if (width > 2) inline.always(addTotal(out + 2 * step, sum2));
  if (width > 3) inline.always(addTotal(out + 3 * step, sum3));
  if (width > 4) inline.always(addTotal(out + 4 * step, sum4));
}

/** Sets a line to the product of one or two others and a number. Pointers are in bytes. */
function multiplyLines(out: usize, a: usize, b: usize, scale: f64, line: usize): void {
  const scales = f64x2.splat(scale);
  for (let at: usize = 0; at < line; at += 16) {
    const product = f64x2.mul(scales, v128.load(a + at));
    v128.store(out + at, b ? f64x2.mul(product, v128.load(b + at)) : product);
  }
}

/**
 * Adds to out[k][j][i][segment] the sum over the segment of scale w c z_k y_j x_i. z is 0 in 2D, and c may
 * be 0 too. `work` is two lines.
 */
export function sumProducts(
  out: usize,
  scale: f64,
  w: usize,
  c: usize,
  x: usize,
  y: usize,
  z: usize,
  width: i32,
  starts: usize,
  segments: i32,
  work: usize,
): void {
  const bounds = Integers.at(starts);
  const line = <usize>bounds[segments] * 8;
  const step = <usize>segments * 8;
  const weights = work * 8 + (z ? line : 0);
  multiplyLines(work * 8, w * 8, c * 8, scale, line);
  out *= 8;
  const planes = z ? width : 1;
  for (let k = 0; k < planes; k++) {
    if (z) multiplyLines(weights, work * 8, z * 8 + <usize>k * line, 1, line);
    for (let j = 0; j < width; j++) {
      const across = y * 8 + <usize>j * line;
      for (let i = 0; i < width;) {
        const along = x * 8 + <usize>i * line;
        const run = width - i > 5 ? 4 : width - i;
        for (let segment = 0; segment < segments; segment++) {
          const from = <usize>bounds[segment] * 8;
          const end = <usize>bounds[segment + 1] * 8;
          const target = out + segment * 8;
          if (run === 5)
            inline.always(sumLines(5, target, step, weights, across, along, line, from, end));
          else if (run === 4)
            inline.always(sumLines(4, target, step, weights, across, along, line, from, end));
          else if (run === 3)
            inline.always(sumLines(3, target, step, weights, across, along, line, from, end));
          else inline.always(sumLines(2, target, step, weights, across, along, line, from, end));
        }
        i += run;
        out += step * run;
      }
    }
  }
}

/** The transpose: at each point, scale times the sum of coefficients[k][j][i][segment] z_k y_j x_i. */
export function evaluateProducts(
  out: usize,
  scale: f64,
  coefficients: usize,
  x: usize,
  y: usize,
  z: usize,
  width: i32,
  starts: usize,
  segments: i32,
): void {
  const bounds = Integers.at(starts);
  const line = <usize>bounds[segments] * 8;
  const planes = z ? width : 1;
  const zero = f64x2.splat(0);
  for (let segment = 0; segment < segments; segment++) {
    for (
      let at = <usize>bounds[segment] * 8, end = <usize>bounds[segment + 1] * 8;
      at < end;
      at += 16
    ) {
      let coefficient = (coefficients + segment) * 8;
      let value = zero;
      for (let k = 0; k < planes; k++) {
        let plane = zero;
        for (let j = 0; j < width; j++) {
          let row = zero;
          for (let i = 0; i < width; i++, coefficient += 8 * segments)
            row = f64x2.add(
              row,
              f64x2.mul(v128.load64_splat(coefficient), v128.load(x * 8 + <usize>i * line + at)),
            );
          plane = f64x2.add(plane, f64x2.mul(row, v128.load(y * 8 + <usize>j * line + at)));
        }
        value = z
          ? f64x2.add(value, f64x2.mul(plane, v128.load(z * 8 + <usize>k * line + at)))
          : plane;
      }
      v128.store(out * 8 + at, f64x2.mul(value, f64x2.splat(scale)));
    }
  }
}
