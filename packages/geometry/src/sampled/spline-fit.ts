/** How many coefficients lie beyond the last sample, at each end of an axis. */
export const GHOSTS = 2;

/**
 * The coefficients of the uniform cubic B-spline through samples on a grid, with the first axis
 * fastest. The ends are not-a-knot, so cubics are reproduced, and the last piece goes on beyond them.
 */
export function fitSpline(samples: ArrayLike<number>, counts: readonly number[]): Float64Array {
  let values = Float64Array.from(samples);
  let stride = 1;
  for (const count of counts) {
    const size = count + 2 * GHOSTS;
    const fitted = new Float64Array((values.length / count) * size);
    const [line, curvatures, factors] = [size, count, count].map((n) => new Float64Array(n));
    for (let outer = 0; outer < values.length / (stride * count); outer++) {
      for (let inner = 0; inner < stride; inner++) {
        for (let k = 0; k < count; k++)
          line[GHOSTS + k] = values[(outer * count + k) * stride + inner];
        fitLine(line, curvatures, factors);
        for (let k = 0; k < size; k++) fitted[(outer * size + k) * stride + inner] = line[k];
      }
    }
    values = fitted;
    stride *= size;
  }
  return values;
}

/** Solves m[k-1] + 4 m[k] + m[k+1] = 6 (second difference) for the second derivatives m. */
function fitLine(line: Float64Array, curvatures: Float64Array, factors: Float64Array): void {
  const last = curvatures.length - 1;
  const difference = (k: number): number =>
    line[GHOSTS + k - 1] - 2 * line[GHOSTS + k] + line[GHOSTS + k + 1];
  curvatures[1] = difference(1);
  factors[1] = 0;
  for (let k = 2; k < last - 1; k++) {
    factors[k] = 1 / (4 - factors[k - 1]);
    curvatures[k] = (6 * difference(k) - curvatures[k - 1]) * factors[k];
  }
  curvatures[last - 1] = difference(last - 1);
  for (let k = last - 2; k > 1; k--) curvatures[k] -= factors[k] * curvatures[k + 1];
  curvatures[0] = 2 * curvatures[1] - curvatures[2];
  curvatures[last] = 2 * curvatures[last - 1] - curvatures[last - 2];
  for (let k = 0; k <= last; k++) line[GHOSTS + k] -= curvatures[k] / 6;
  for (let ghost = 1; ghost <= GHOSTS; ghost++) {
    extrapolate(line, GHOSTS - ghost, 1);
    extrapolate(line, GHOSTS + last + ghost, -1);
  }
}

function extrapolate(line: Float64Array, at: number, step: number): void {
  line[at] =
    4 * line[at + step] - 6 * line[at + 2 * step] + 4 * line[at + 3 * step] - line[at + 4 * step];
}
