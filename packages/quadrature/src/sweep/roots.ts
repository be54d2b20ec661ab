import { signAt, type Field } from './fields.js';
import type { Work } from './work.js';

const MOST_STEPS = 100;
/** Convergence is faster than linear, so after a step this small the error is round-off. */
const LAST_STEP = 1e-11;
/** A small step means little unless the value has fallen by this factor too. */
const LEAST_DECREASE = 1e-3;
const MOST_INTERVALS = 400;
const MOST_INTERVALS_WHEN_STRAINED = 60;

/**
 * The zero on the line through `point` along an axis, between two ends whose values differ in sign.
 * It is Muller's method, kept within the bracket. It overwrites `point[axis]`.
 */
export function bracketedRoot(
  field: Pick<Field, 'value'>,
  point: Float64Array,
  axis: number,
  start: number,
  end: number,
  startValue: number,
  endValue: number,
): number {
  const small = LAST_STEP * (end - start) + Number.EPSILON * Math.abs(start);
  const settled = LEAST_DECREASE * Math.min(Math.abs(startValue), Math.abs(endValue));
  let low = start;
  let high = end;
  let older = start;
  let old = end;
  let oldValue = endValue;
  let oldSlope = (endValue - startValue) / (end - start);
  let x = start - startValue / oldSlope;
  if (!(x >= start && x <= end)) x = (start + end) / 2;
  for (let count = 1; count < MOST_STEPS; count++) {
    point[axis] = x;
    const value = field.value(point);
    if (value === 0) break;
    if (value < 0 === startValue < 0) low = x;
    else high = x;
    const slope = (value - oldValue) / (x - old);
    const bend = (slope - oldSlope) / (x - older);
    const tangent = slope + bend * (x - old);
    const radical = Math.sqrt(tangent * tangent - 4 * value * bend);
    const step = (-2 * value) / (tangent > 0 ? tangent + radical : tangent - radical);
    const next = x + step;
    const tiny = Math.abs(step) <= small;
    if (high - low <= small || (tiny && Math.abs(value) <= settled)) {
      return next >= low && next <= high ? next : x;
    }
    older = old;
    old = x;
    oldValue = value;
    oldSlope = slope;
    // Every eighth step bisects, which bounds the work on a function that is not smooth.
    x = !tiny && next > low && next < high && count % 8 !== 0 ? next : (low + high) / 2;
  }
  return x;
}

/** The zero of a field that rises (orientation 1) or falls along the line, or the end nearest to it. */
export function monotoneRoot(
  field: Pick<Field, 'value'>,
  point: Float64Array,
  axis: number,
  start: number,
  end: number,
  orientation: number,
): number {
  point[axis] = start;
  const startValue = field.value(point);
  if (orientation * startValue >= 0) return start;
  point[axis] = end;
  const endValue = field.value(point);
  if (orientation * endValue <= 0) return end;
  return bracketedRoot(field, point, axis, start, end, startValue, endValue);
}

interface Sample {
  readonly position: number;
  readonly value: number;
  readonly sign: number;
  readonly noise: number;
}

/**
 * Where a field changes sign on a line, and its first sign. A dip past zero by less than the
 * tolerance is no change, so a tangent has no root.
 */
export function allRoots(
  field: Field,
  point: Float64Array,
  axis: number,
  start: number,
  end: number,
  work: Work,
): { sign: number; roots: number[] } {
  const samples = separatingSamples(field, point, axis, start, end, work)
    .filter(({ sign }) => sign !== 0)
    .toSorted((a, b) => a.position - b.position);
  const roots: number[] = [];
  for (let index = 1; index < samples.length; index++) {
    const [a, b] = [samples[index - 1], samples[index]];
    if (a.sign === b.sign) continue;
    roots.push(bracketedRoot(field, point, axis, a.position, b.position, a.value, b.value));
  }
  return { sign: samples.length ? samples[0].sign : 0, roots };
}

/** Samples between which the field changes sign at most once. */
function separatingSamples(
  field: Field,
  point: Float64Array,
  axis: number,
  start: number,
  end: number,
  work: Work,
): Sample[] {
  const sampleAt = (position: number): Sample => {
    point[axis] = position;
    const value = field.value(point);
    return { position, value, sign: signAt(field, point, value), noise: field.noise(point) };
  };
  const samples = [sampleAt(start), sampleAt(end)];
  const queue = [[samples[0], samples[1]]];
  const [lower, upper] = [point.slice(), point.slice()];
  const bounds = new Float64Array(2 * point.length + 2);
  for (const [a, b] of queue) {
    if (b.position - a.position <= work.tolerance) continue;
    lower[axis] = a.position;
    upper[axis] = b.position;
    field.bounds(lower, upper, bounds);
    if (isSimple(a, b, bounds, axis)) continue;
    if (samples.length > (work.strained ? MOST_INTERVALS_WHEN_STRAINED : MOST_INTERVALS)) {
      work.strained = true;
      break;
    }
    const middle = sampleAt((a.position + b.position) / 2);
    samples.push(middle);
    queue.push([a, middle], [middle, b]);
  }
  return samples;
}

/** True if the field is monotone between two samples, or can do nothing there that they miss. */
function isSimple(a: Sample, b: Sample, bounds: Float64Array, axis: number): boolean {
  const [fall, rise] = [-bounds[2 * axis + 2], bounds[2 * axis + 3]];
  if (fall <= 0 || rise <= 0) return true;
  const reach = (b.position - a.position) * fall * rise;
  const least = (rise * a.value + fall * b.value - reach) / (fall + rise);
  const most = (fall * a.value + rise * b.value + reach) / (fall + rise);
  const slack = Math.min(a.noise, b.noise) / 8 || 0;
  const floor = Math.min(0, a.value, b.value) - slack;
  const ceiling = Math.max(0, a.value, b.value) + slack;
  const staysUp = bounds[0] >= floor || least >= floor;
  const staysDown = bounds[1] <= ceiling || most <= ceiling;
  if (a.sign * b.sign < 0) return false;
  return (staysUp || a.sign + b.sign < 0) && (staysDown || a.sign + b.sign > 0);
}
