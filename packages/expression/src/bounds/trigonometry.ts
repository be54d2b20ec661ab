import {
  doubt,
  MAY_JUMP,
  store,
  storeHull,
  type IntervalRule,
  type Registers,
} from './registers.js';

/** Covers the round-off in placing an argument within its period. */
const PHASE_SLACK = 2 ** -50;

/** Whether the interval may hold `phase` plus a multiple of `period`. */
function reaches(r: Registers, a: number, phase: number, period: number): boolean {
  const from = (r[a] - phase) / period;
  const to = (r[a + 1] - phase) / period;
  const slack = PHASE_SLACK * (1 + Math.abs(from) + Math.abs(to));
  return !(Math.floor(to + slack) < from - slack);
}

/** The rule for sin or cos, given where it has a crest. */
export function wave(evaluate: (angle: number) => number, crest: number): IntervalRule {
  return (r, out, a) => {
    storeHull(r, out, evaluate(r[a]), evaluate(r[a + 1]));
    if (reaches(r, a, crest + Math.PI, 2 * Math.PI)) r[out] = -1;
    if (reaches(r, a, crest, 2 * Math.PI)) r[out + 1] = 1;
  };
}

export function tangent(r: Registers, out: number, a: number): void {
  if (!reaches(r, a, Math.PI / 2, Math.PI))
    return store(r, out, Math.tan(r[a]), Math.tan(r[a + 1]));
  doubt(r, MAY_JUMP);
  store(r, out, -Infinity, Infinity);
}

/** Away from its cut along the negative x axis, the angle is extreme at corners of the box. */
export function angle(r: Registers, out: number, y: number, x: number): void {
  if (r[x] <= 0 && r[y] <= 0 && r[y + 1] >= 0) {
    doubt(r, MAY_JUMP);
    return store(r, out, r[y] < 0 ? -Math.PI : 0, Math.PI);
  }
  storeHull(
    r,
    out,
    Math.atan2(r[y], r[x]),
    Math.atan2(r[y], r[x + 1]),
    Math.atan2(r[y + 1], r[x]),
    Math.atan2(r[y + 1], r[x + 1]),
  );
}
