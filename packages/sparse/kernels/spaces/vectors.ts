// Plain operations on whole lists.
import { blank, filled, giveIntegers, giveNumbers, Integers, Numbers, within } from './list';

/** Gives first, first + step, ... */
export function progression(length: i32, first: i32, step: i32): void {
  const out = blank<i32>(length);
  for (let k = 0; k < length; k++) unchecked((out[k] = first + k * step));
  giveIntegers(out);
}

/**
 * Gives the table whose rows are those of some others, side by side. These follow one another in
 * `tables`. Table t has widths[t] columns, and shifts[t] is added to its entries.
 */
export function sideBySide(tables: Integers, rows: i32, widths: Integers, shifts: Integers): void {
  const out = blank<i32>(tables.length);
  let total = 0;
  for (let table = 0; table < widths.length; table++) total += widths[table];
  if (rows * total !== tables.length) unreachable();
  for (let table = 0, first = 0, from = 0; table < widths.length; first += widths[table++]) {
    const width = widths[table];
    const shift = shifts[table];
    for (let row = 0; row < rows; row++) {
      for (let to = row * total + first, end = to + width; to < end; to++)
        out[to] = tables[from++] + shift;
    }
  }
  giveIntegers(out);
}

/** Gives the values at some indices, and zero for the index -1. */
export function gather(values: Numbers, indices: Integers): void {
  const out = blank<f64>(indices.length);
  for (let k = 0, end = indices.length; k < end; k++) {
    const index = unchecked(indices[k]);
    const value = index === -1 ? 0.0 : values[index];
    unchecked((out[k] = value));
  }
  giveNumbers(out);
}

/**
 * Gives a table of `length` rows. Each term adds its weight times one of `vectors`, which follow one
 * another, to one column.
 */
export function combineVectors(
  vectors: Numbers,
  length: i32,
  width: i32,
  termToVector: Integers,
  termToColumn: Integers,
  weights: Numbers,
): void {
  const out = filled<f64>(length * width, 0);
  out.need(length, width);
  for (let term = 0; term < weights.length; term++) {
    const weight = weights[term];
    let from = vectors.span(termToVector[term] * length, length);
    for (let to = within(termToColumn[term], width), end = out.length; to < end; to += width) {
      unchecked((out[to] += weight * load<f64>(from)));
      from += 8;
    }
  }
  giveNumbers(out);
}
