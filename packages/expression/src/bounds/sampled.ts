import type { External } from '../build.js';
import { doubt, MAY_BE_UNDEFINED, store, type IntervalRule, type Registers } from './registers.js';

/** Just under 2, so that an interval of one scale and a little padding still takes 3 samples. */
const SAMPLES_PER_SCALE = 1.9;
/** In the geometric mean over the axes that vary, so a thin box may be longer. */
const MOST_SAMPLES_PER_AXIS = 7;
/** The share of the samples' range that is added at each end. */
const RANGE_MARGIN = 0.1;

/**
 * Estimates an external's range from a grid of samples. The margin has the second differences in
 * it, eight times what a parabola needs. A box of more than about three scales is unbounded.
 */
export function sampledRule(node: External, operands: readonly number[]): IntervalRule {
  const counts = operands.map(() => 1);
  const point = operands.map(() => 0);
  let samples = new Float64Array(0);

  function sample(r: Registers, total: number): void {
    if (samples.length < total) samples = new Float64Array(total);
    for (let i = 0; i < total; i++) {
      for (let axis = 0, rest = i; axis < counts.length; axis++) {
        const a = operands[axis];
        const share = (rest % counts[axis]) / Math.max(counts[axis] - 1, 1);
        point[axis] = r[a] + share * (r[a + 1] - r[a]);
        rest = Math.floor(rest / counts[axis]);
      }
      samples[i] = node.evaluate(...point);
    }
  }

  return (r, out) => {
    let total = 1;
    let budget = 1;
    for (let axis = 0; axis < counts.length; axis++) {
      const width = (r[operands[axis] + 1] - r[operands[axis]]) / node.scales[axis];
      counts[axis] = width === 0 ? 1 : Math.max(3, Math.ceil(width * SAMPLES_PER_SCALE) + 1);
      total *= counts[axis];
      if (width !== 0) budget *= MOST_SAMPLES_PER_AXIS;
    }
    if (!(total <= budget)) return store(r, out, -Infinity, Infinity);
    sample(r, total);
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < total; i++) {
      if (samples[i] < least) least = samples[i];
      if (samples[i] > most) most = samples[i];
      if (Number.isNaN(samples[i])) doubt(r, MAY_BE_UNDEFINED);
    }
    const margin = RANGE_MARGIN * (most - least) + bending(samples, counts, total);
    store(r, out, least - margin, most + margin);
    if (least > most) store(r, out, -Infinity, Infinity);
  };
}

/** The sum over the axes of the largest second difference. */
function bending(samples: Float64Array, counts: readonly number[], total: number): number {
  let sum = 0;
  for (let axis = 0, stride = 1; axis < counts.length; stride *= counts[axis++]) {
    let largest = 0;
    for (let i = 0; i < total; i++) {
      if (Math.floor(i / stride) % counts[axis] < 2) continue;
      const second = Math.abs(samples[i] - 2 * samples[i - stride] + samples[i - 2 * stride]);
      if (second > largest) largest = second;
    }
    sum += largest;
  }
  return sum;
}
