import { computationError, formatNumber, formatPoint } from '@slabwise/core';
import type { Kernel } from '@slabwise/expression';
import type { Sample } from './samples/sample.js';

/** How far to step aside, in cells, and in what direction: one that no formula favours. */
const NUDGE = 1e-6;
const DIRECTION = [0.62, 0.54, 0.57];
/** Values this close, relative to those around, have a common limit. */
const AGREEMENT = 1e-3;

/**
 * A quadrature point can hit a removable singularity, such as the centre of cos(r) in its
 * derivatives. Where a formula has the same limit from both sides, that is its value. Anything
 * else that is not finite is an error.
 */
export function repairOrThrow(
  kernel: Kernel,
  varying: readonly Float64Array[],
  sample: Sample,
  outputs: readonly Float64Array[],
  count: number,
): void {
  const size = sample.uniforms[1];
  for (let k = 0; k < count; k++) {
    if (outputs.every((values) => Number.isFinite(values[k]))) continue;
    const steps = [NUDGE, -NUDGE, 10 * NUDGE, 1e4 * NUDGE];
    const inputs = varying.map((values, input) =>
      Float64Array.from(steps, (step) => values[k] + step * size * (DIRECTION[input] ?? 0)),
    );
    const nearby = outputs.map(() => new Float64Array(steps.length));
    kernel(steps.length, inputs, sample.uniforms, nearby);
    outputs.forEach((values, output) => {
      if (Number.isFinite(values[k])) return;
      const [ahead, behind, further, far] = nearby[output];
      const spread = Math.max(Math.abs(ahead - behind), Math.abs(ahead - further));
      if (!(spread <= AGREEMENT * Math.abs(far)))
        throw notFinite(sample.point(k), sample.uniforms[0]);
      values[k] = (ahead + behind) / 2;
    });
  }
}

function notFinite(point: number[], time: number): Error {
  return computationError(
    `a formula is not a finite number at ${formatPoint(point)}, t = ${formatNumber(time)}. Make it defined on the whole domain.`,
    { code: 'not-finite', point, time },
  );
}
