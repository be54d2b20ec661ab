const SERIES_LIMIT = 2;
/** Past this, 1 - erf is below half a unit of round-off. */
const SATURATION = 6;

/** The error function, to a few units of round-off. */
export function erf(x: number): number {
  const size = Math.abs(x);
  if (size >= SATURATION) return Math.sign(x);
  const gaussian = Math.exp(-x * x) / Math.sqrt(Math.PI);
  if (size < SERIES_LIMIT) return 2 * gaussian * series(x);
  return Math.sign(x) * (1 - gaussian / continuedFraction(size));
}

/** The sum of 2^n x^(2n+1) / (2n+1)!!, whose terms have one sign and so do not cancel. */
function series(x: number): number {
  let total = x;
  let term = x;
  for (let odd = 3; Math.abs(term) > (Number.EPSILON / 4) * Math.abs(total); odd += 2) {
    term *= (2 * x * x) / odd;
    total += term;
  }
  return total;
}

/** Laplace's x + (1/2)/(x + (2/2)/(x + ...)), which converges faster for larger x. */
function continuedFraction(x: number): number {
  let tail = x;
  for (let n = Math.ceil(6 + 200 / (x * x)); n > 0; n--) tail = x + n / 2 / tail;
  return tail;
}
