// Completes a batch of rules that lie one after another, each from an even place in `starts`. A rule of
// odd length gets one more point, which repeats its last and has no weight. A negative length stands for
// the reference rule on a whole cell, which has not been copied.
import { Integers, Numbers } from '../lists';

/** Writes a line from every `stride`th number of `source`, or for whole cells of `reference`, scaled and moved to each origin. */
export function arrangeLine(
  out: usize,
  source: usize,
  stride: i32,
  starts: usize,
  lengths: usize,
  rules: i32,
  reference: usize,
  scale: f64,
  origins: usize,
): void {
  for (let rule = 0; rule < rules; rule++) {
    const start = Integers.at(starts)[rule];
    const length = Integers.at(lengths)[rule];
    const line = Numbers.at(out + start);
    const copied = Numbers.at(source + start * stride);
    for (let k = 0; k < length; k++) line[k] = copied[k * stride];
    for (let k = 0; k < -length; k++)
      line[k] = Numbers.at(origins)[rule] + scale * Numbers.at(reference)[k * stride];
    if (length & 1) line[abs(length)] = line[abs(length) - 1];
  }
}

export function completeWeights(
  weights: usize,
  starts: usize,
  lengths: usize,
  rules: i32,
  reference: usize,
  volume: f64,
): void {
  for (let rule = 0; rule < rules; rule++) {
    const length = Integers.at(lengths)[rule];
    const line = Numbers.at(weights + Integers.at(starts)[rule]);
    for (let k = 0; k < -length; k++) line[k] = volume * Numbers.at(reference)[k];
    if (length & 1) line[abs(length)] = 0;
  }
}
