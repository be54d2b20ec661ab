import { Integers } from '../lists';
import { Entries, isSingle, lineBytes } from './precision';

/** Shorter rows cost less to clear whole than with a call each. */
const LEAST_CLEARED_BY_ROWS = 128;

function addRun<T>(target: usize, source: usize, length: i32): void {
  for (; length > 3; length -= 4, target += lineBytes<T>(), source += lineBytes<T>()) {
    v128.store(target, v128.add<T>(v128.load(target), v128.load(source)));
    if (!isSingle<T>())
      v128.store(target, f64x2.add(v128.load(target, 16), v128.load(source, 16)), 16);
  }
  for (; length > 0; length--, target += sizeof<T>(), source += sizeof<T>())
    store<T>(target, load<T>(target) + load<T>(source));
}

/**
 * Adds a square block to scattered rows and columns of a front. `runs` holds pairs of integers:
 * a position in the front, and how many of the block's next rows, and columns, go there.
 * If `upperOnly`, the positions ascend, and what lies below the diagonal is left out.
 */
export function extendAdd<T>(
  front: Entries<T>,
  frontStride: i32,
  block: Entries<T>,
  blockStride: i32,
  runs: Integers,
  length: i32,
  upperOnly: bool,
): void {
  for (let rowRun = 0, row = 0; rowRun < length; rowRun += 2) {
    const count = runs[rowRun + 1];
    for (let i = 0; i < count; i++, row++) {
      const target = front.from(frontStride * (runs[rowRun] + i));
      let source = block.from(blockStride * row).address;
      let run = 0;
      if (upperOnly) {
        source += sizeof<T>() * row;
        inline.always(addRun<T>(target.from(runs[rowRun] + i).address, source, count - i));
        source += sizeof<T>() * (count - i);
        run = rowRun + 2;
      }
      for (; run < length; run += 2) {
        const width = runs[run + 1];
        inline.always(addRun<T>(target.from(runs[run]).address, source, width));
        source += sizeof<T>() * width;
      }
    }
  }
}

/** Clears the whole matrix, or at least the tiles on and above its diagonal. */
export function clearFront<T>(matrix: Entries<T>, stride: i32, upperOnly: bool): void {
  if (!upperOnly || stride < LEAST_CLEARED_BY_ROWS) {
    memory.fill(matrix.address, 0, sizeof<T>() * stride * stride);
    return;
  }
  for (let row = 0; row < stride; row++) {
    const first = row & ~3;
    memory.fill(matrix.from(row * stride + first).address, 0, sizeof<T>() * (stride - first));
  }
}
