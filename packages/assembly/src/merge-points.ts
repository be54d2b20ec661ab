export interface SampledPoints {
  readonly points: readonly number[];
  readonly dimension: number;
  /** `width` values for each point. */
  readonly values: readonly number[];
  readonly width: number;
}

/** Points merge if they agree to this share of a cell, and their values to this share of the largest. */
const RESOLUTION = 1e-9;

/** Finds the distinct points, so that viewers see one connected body. Jumps in the values stay. */
export function mergePoints(
  { points, dimension, values, width }: SampledPoints,
  cellSize: number,
): { kept: number[]; pointToKept: Int32Array } {
  const count = points.length / dimension;
  const grid = new Float64Array(points).map((coordinate) =>
    Math.round(coordinate / (RESOLUTION * cellSize)),
  );
  const tolerance =
    RESOLUTION * values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const same = (a: number, b: number): boolean => {
    for (let k = 0; k < dimension; k++)
      if (grid[a * dimension + k] !== grid[b * dimension + k]) return false;
    for (let k = 0; k < width; k++)
      if (Math.abs(values[a * width + k] - values[b * width + k]) > tolerance) return false;
    return true;
  };

  // An open-addressed hash table of indices into `kept`.
  const bits = Math.ceil(Math.log2(2 * count + 2));
  const table = new Int32Array(2 ** bits).fill(-1);
  const kept: number[] = [];
  const pointToKept = new Int32Array(count);
  for (let point = 0; point < count; point++) {
    let hash = 0;
    for (let k = 0; k < dimension; k++)
      hash = Math.imul((hash >>> 7) ^ hash ^ grid[point * dimension + k], 0x9e3779b1);
    let at = hash >>> (32 - bits);
    while (table[at] >= 0 && !same(kept[table[at]], point)) at = (at + 1) % table.length;
    if (table[at] < 0) table[at] = kept.push(point) - 1;
    pointToKept[point] = table[at];
  }
  return { kept, pointToKept };
}
