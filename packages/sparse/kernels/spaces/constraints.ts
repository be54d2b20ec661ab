// The matrix that takes free values to all values, compressed by rows.
import { blank, giveNumbers, Integers, Numbers, within } from './list';

/** Gives all the values of each of `count` functions. `free` is laid out as [column][function]. */
export function applyConstraints(
  starts: Integers,
  columns: Integers,
  weights: Numbers,
  free: Numbers,
  count: i32,
): void {
  const rows = starts.length - 1;
  const entries = min(columns.length, weights.length);
  const values = blank<f64>(rows);
  for (let index = 0; index < count; index++) {
    const freeCount = free.length / count;
    for (let row = 0, k = within(starts[0], entries + 1); row < rows; row++) {
      const end = unchecked(starts[row + 1]);
      if (end < k || end > entries) unreachable();
      let value = 0.0;
      for (; k < end; k++)
        value += unchecked(weights[k] * free[within(columns[k], freeCount) * count + index]);
      unchecked((values[row] = value));
    }
    giveNumbers(values);
  }
}
