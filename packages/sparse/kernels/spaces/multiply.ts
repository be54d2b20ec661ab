// The product of a block sparse matrix that lives in JavaScript with a vector.
import { filled, giveNumbers, Integers, Numbers, within } from './list';

/**
 * Gives some consecutive rows of A x. `starts` has one entry more than there are rows, and `columns`
 * and `values` begin at the block starts[0].
 */
export function multiplyRows(
  size: i32,
  starts: Integers,
  columns: Integers,
  values: Numbers,
  x: Numbers,
): void {
  const rows = starts.length - 1;
  const nodeCount = x.length / size;
  const line: usize = 8 * size;
  const out = filled<f64>(rows * size, 0);
  const input = x.span(0, x.length);
  let entry = values.span(0, columns.length * size * size);
  for (let row = 0, block = 0; row < rows; row++) {
    const sums = out.span(row * size, size);
    const end = starts[row + 1] - starts[0];
    if (end < block) unreachable();
    for (; block < end; block++) {
      const first = input + line * within(columns[block], nodeCount);
      for (let at = sums; at < sums + line; at += 8) {
        let sum = 0.0;
        for (let from = first; from < first + line; from += 8, entry += 8)
          sum += load<f64>(entry) * load<f64>(from);
        store<f64>(at, load<f64>(at) + sum);
      }
    }
  }
  giveNumbers(out);
}
