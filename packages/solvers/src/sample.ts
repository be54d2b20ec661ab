import { GOLDEN_RATIO } from './vectors.js';

const SAMPLES = 32;

/** A quantile, from 0 up to but without 1, of a measure at a fixed scatter of nodes. */
export function sampleNodes(
  nodeCount: number,
  quantile: number,
  measure: (node: number) => number,
): number {
  const values = new Float64Array(SAMPLES).map((_, sample) =>
    measure(Math.floor(((sample * GOLDEN_RATIO) % 1) * nodeCount)),
  );
  return values.toSorted()[Math.floor(quantile * SAMPLES)];
}
