/**
 * Intervals as pairs (least, most) in one array, each addressed by the position of its first
 * number. Position 0 holds the worst doubt raised so far.
 */
export type Registers = Float64Array;

/** Writes at `out` an interval that holds every value of an operation on those at a, b and c. */
export type IntervalRule = (
  registers: Registers,
  out: number,
  a: number,
  b: number,
  c: number,
) => void;

export const MAY_JUMP = 1;
export const MAY_BE_UNDEFINED = 2;

export function doubt(registers: Registers, level: number): void {
  if (registers[0] < level) registers[0] = level;
}

/** An end that is NaN becomes infinite, and raises a doubt. */
export function store(registers: Registers, out: number, least: number, most: number): void {
  if (!(least <= most)) doubt(registers, MAY_BE_UNDEFINED);
  registers[out] = least >= -Infinity ? least : -Infinity;
  registers[out + 1] = most <= Infinity ? most : Infinity;
}

export function storeUndefined(registers: Registers, out: number): void {
  store(registers, out, NaN, NaN);
}

export function storeHull(
  registers: Registers,
  out: number,
  p: number,
  q: number,
  r = p,
  s = q,
): void {
  store(registers, out, Math.min(p, q, r, s), Math.max(p, q, r, s));
}

/** The least absolute value in an interval. */
export function nearest(registers: Registers, a: number): number {
  return Math.max(registers[a], -registers[a + 1], 0);
}

/** The greatest absolute value in an interval. */
export function farthest(registers: Registers, a: number): number {
  return Math.max(-registers[a], registers[a + 1]);
}
