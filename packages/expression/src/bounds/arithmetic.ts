import {
  doubt,
  farthest,
  MAY_BE_UNDEFINED,
  MAY_JUMP,
  nearest,
  store,
  storeHull,
  storeUndefined,
  type Registers,
} from './registers.js';

/** An infinite end stands for large finite values, so 0 times it is 0. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function multiply(r: Registers, out: number, a: number, b: number): void {
  if (a === b) return store(r, out, nearest(r, a) ** 2, farthest(r, a) ** 2);
  storeHull(
    r,
    out,
    times(r[a], r[b]),
    times(r[a], r[b + 1]),
    times(r[a + 1], r[b]),
    times(r[a + 1], r[b + 1]),
  );
}

export function divide(r: Registers, out: number, a: number, b: number): void {
  if (r[b] > 0 || r[b + 1] < 0) {
    return storeHull(r, out, r[a] / r[b], r[a] / r[b + 1], r[a + 1] / r[b], r[a + 1] / r[b + 1]);
  }
  const oneSided = r[b] === 0 && r[b + 1] > 0;
  doubt(r, nearest(r, a) > 0 ? MAY_JUMP : MAY_BE_UNDEFINED);
  store(
    r,
    out,
    oneSided && r[a] >= 0 ? r[a] / r[b + 1] : -Infinity,
    oneSided && r[a + 1] <= 0 ? r[a + 1] / r[b + 1] : Infinity,
  );
}

function raise(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  return exponent === 3 ? base * base * base : base ** exponent;
}

export function power(r: Registers, out: number, a: number, b: number): void {
  const low = r[b];
  const high = r[b + 1];
  if (low < 0 && nearest(r, a) === 0) doubt(r, MAY_JUMP);
  if (low === high && Number.isInteger(low)) return integerPower(r, out, a, low);
  if (r[a] < 0) {
    // A negative base has a power only where the exponent is an integer.
    if (r[a + 1] < 0 || Math.floor(high) >= low) return storeUndefined(r, out);
    doubt(r, MAY_BE_UNDEFINED);
  }
  const least = Math.max(r[a], 0);
  storeHull(r, out, least ** low, least ** high, r[a + 1] ** low, r[a + 1] ** high);
}

function integerPower(r: Registers, out: number, a: number, exponent: number): void {
  if (exponent % 2 === 0) {
    storeHull(r, out, raise(nearest(r, a), exponent), raise(farthest(r, a), exponent));
  } else if (exponent < 0 && nearest(r, a) === 0) {
    store(r, out, -Infinity, Infinity);
  } else {
    storeHull(r, out, raise(r[a], exponent), raise(r[a + 1], exponent));
  }
}
