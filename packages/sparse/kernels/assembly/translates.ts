// Batches of whole cells that are translates of one another. Their numbers lie as [point or node][cell].
import { Integers, Numbers } from '../lists';

/** Writes one coordinate of the origins of cells in a grid, where `stride` cells make a step along that axis. */
export function gridOrigins(
  out: usize,
  cells: usize,
  width: i32,
  stride: u32,
  count: u32,
  lower: f64,
  spacing: f64,
): void {
  for (let k = 0; k < width; k++)
    Numbers.at(out)[k] = lower + <f64>((<u32>Integers.at(cells)[k] / stride) % count) * spacing;
}

/** out[point][cell] = offsets[point] + origins[cell]. One more number may be written. */
export function addOuter(
  out: usize,
  offsets: usize,
  points: i32,
  origins: usize,
  width: i32,
): void {
  for (let point = 0; point < points; point++) {
    const offset = f64x2.splat(Numbers.at(offsets)[point]);
    const row = (out + point * width) * 8;
    for (let at: usize = 0; at < <usize>width * 8; at += 16)
      v128.store(row + at, f64x2.add(offset, v128.load(origins * 8 + at)));
  }
}

/** Adds `weight` times a field's values at each cell's nodes. It skips the cells whose piece is -1, and gives their count. */
export function addCellValues(
  out: usize,
  weight: f64,
  values: usize,
  pieceToDofs: usize,
  size: i32,
  cellToPiece: usize,
  cells: usize,
  width: i32,
): i32 {
  let skipped = 0;
  for (let k = 0; k < width; k++) {
    const piece = Integers.at(cellToPiece)[Integers.at(cells)[k]];
    if (piece < 0) {
      skipped++;
      continue;
    }
    const dofs = Integers.at(pieceToDofs + piece * size);
    const sums = Numbers.at(out + k);
    for (let i = 0; i < size; i++) sums[i * width] += weight * Numbers.at(values)[dofs[i]];
  }
  return skipped;
}

/** The sum of weights[point] * values[point][cell]. */
export function sumRows(weights: usize, points: i32, values: usize, width: i32): f64 {
  let total: f64 = 0;
  for (let point = 0; point < points; point++) {
    const row = Numbers.at(values + point * width);
    let sum: f64 = 0;
    for (let k = 0; k < width; k++) sum += row[k];
    total += Numbers.at(weights)[point] * sum;
  }
  return total;
}
