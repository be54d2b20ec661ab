// Sums over scattered points of products of one function per axis. A "line" holds one such function
// at all points; the lines of an axis follow one another. Counts are even, and offsets count doubles.

/**
 * Writes the Chebyshev polynomials below `width` at s = (x - centre) * scale. The x are `stride`
 * apart. An odd count is padded with s = 0.
 */
export function chebyshevLines(
  out: usize,
  width: i32,
  x: usize,
  stride: usize,
  count: i32,
  centre: f64,
  scale: f64,
): void {
  const line = <usize>((count + 1) & ~1) * 8;
  out *= 8;
  x *= 8;
  for (let left = count; left > 0; left -= 2, out += 16, x += 16 * stride) {
    const pair = f64x2(load<f64>(x), left > 1 ? load<f64>(x + 8 * stride) : centre);
    let current = f64x2.mul(f64x2.sub(pair, f64x2.splat(centre)), f64x2.splat(scale));
    const twice = f64x2.add(current, current);
    let previous = f64x2.splat(1);
    for (let k = 0, at = out; k < width; k++, at += line) {
      v128.store(at, previous);
      const next = f64x2.sub(f64x2.mul(twice, current), previous);
      previous = current;
      current = next;
    }
  }
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The sums of w * y * x_k for `width` lines x_k. The width is constant at each call, and at most 5. */
function sumLines(width: i32, out: usize, w: usize, y: usize, x: usize, line: usize): void {
  let sum0 = f64x2.splat(0),
    sum1 = sum0,
    sum2 = sum0,
    sum3 = sum0,
    sum4 = sum0;
  for (let at: usize = 0; at < line; at += 16) {
    const factor = f64x2.mul(v128.load(w + at), v128.load(y + at));
    sum0 = f64x2.add(sum0, f64x2.mul(factor, v128.load(x + at)));
    if (width > 1) sum1 = f64x2.add(sum1, f64x2.mul(factor, v128.load(x + line + at)));
    if (width > 2) sum2 = f64x2.add(sum2, f64x2.mul(factor, v128.load(x + 2 * line + at)));
    if (width > 3) sum3 = f64x2.add(sum3, f64x2.mul(factor, v128.load(x + 3 * line + at)));
    if (width > 4) sum4 = f64x2.add(sum4, f64x2.mul(factor, v128.load(x + 4 * line + at)));
  }
  store<f64>(out, total(sum0));
  if (width > 1) store<f64>(out, total(sum1), 8);
  if (width > 2) store<f64>(out, total(sum2), 16);
  if (width > 3) store<f64>(out, total(sum3), 24);
  if (width > 4) store<f64>(out, total(sum4), 32);
}

/** out[k][j][i] is the sum over the points of w z_k y_j x_i. In 2D, z is 0. `work` is one line. */
export function sumProducts(
  out: usize,
  w: usize,
  x: usize,
  y: usize,
  z: usize,
  width: i32,
  count: i32,
  work: usize,
): void {
  const line = <usize>count * 8;
  const planes = z ? width : 1;
  out *= 8;
  for (let k = 0; k < planes; k++) {
    for (let at: usize = 0; z && at < line; at += 16) {
      v128.store(
        work * 8 + at,
        f64x2.mul(v128.load(w * 8 + at), v128.load(z * 8 + <usize>k * line + at)),
      );
    }
    const weights = (z ? work : w) * 8;
    for (let j = 0; j < width; j++) {
      const across = y * 8 + <usize>j * line;
      for (let i = 0; i < width;) {
        const along = x * 8 + <usize>i * line;
        const run = width - i > 5 ? 4 : width - i;
        if (run === 5) inline.always(sumLines(5, out, weights, across, along, line));
        else if (run === 4) inline.always(sumLines(4, out, weights, across, along, line));
        else if (run === 3) inline.always(sumLines(3, out, weights, across, along, line));
        else inline.always(sumLines(2, out, weights, across, along, line));
        i += run;
        out += 8 * run;
      }
    }
  }
}

/** The transpose: at each point, the sum of coefficients[k][j][i] z_k y_j x_i. */
export function evaluateProducts(
  out: usize,
  coefficients: usize,
  x: usize,
  y: usize,
  z: usize,
  width: i32,
  count: i32,
): void {
  const line = <usize>count * 8;
  const planes = z ? width : 1;
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < line; at += 16) {
    let coefficient = coefficients * 8;
    let value = zero;
    for (let k = 0; k < planes; k++) {
      let plane = zero;
      for (let j = 0; j < width; j++) {
        let row = zero;
        for (let i = 0; i < width; i++, coefficient += 8) {
          row = f64x2.add(
            row,
            f64x2.mul(v128.load64_splat(coefficient), v128.load(x * 8 + <usize>i * line + at)),
          );
        }
        plane = f64x2.add(plane, f64x2.mul(row, v128.load(y * 8 + <usize>j * line + at)));
      }
      value = z
        ? f64x2.add(value, f64x2.mul(plane, v128.load(z * 8 + <usize>k * line + at)))
        : plane;
    }
    v128.store(out * 8 + at, value);
  }
}

/** target[i * stride] += factor * source[i] */
export function addStrided(
  target: usize,
  stride: usize,
  factor: f64,
  source: usize,
  length: i32,
): void {
  for (target *= 8, source *= 8; length > 0; length--, target += 8 * stride, source += 8) {
    store<f64>(target, load<f64>(target) + factor * load<f64>(source));
  }
}
