/** In standard deviations. The weights beyond it add up to less than 1e-4. */
const REACH = 4;

/** Convolves samples with a Gaussian whose deviation is in samples. The outer ones are repeated. */
export function blur(
  samples: ArrayLike<number>,
  counts: readonly number[],
  deviation: number,
): ArrayLike<number> {
  if (deviation === 0) return samples;
  const radius = Math.ceil(REACH * deviation);
  const bell = new Float64Array(2 * radius + 1).map((_, k) =>
    Math.exp(-(((k - radius) / deviation) ** 2) / 2),
  );
  const total = bell.reduce((sum, weight) => sum + weight);
  let values = samples;
  let stride = 1;
  for (const count of counts) {
    const blurred = new Float64Array(values.length);
    for (let at = 0; at < values.length; at++) {
      const index = Math.floor(at / stride) % count;
      for (let step = -radius; step <= radius; step++) {
        const shift = Math.max(-index, Math.min(count - 1 - index, step));
        blurred[at] += (bell[radius + step] / total) * values[at + shift * stride];
      }
    }
    values = blurred;
    stride *= count;
  }
  return values;
}
