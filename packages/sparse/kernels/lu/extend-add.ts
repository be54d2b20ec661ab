import { Integers, Numbers } from '../lists';

/** Shorter rows cost less to clear whole than with a call each. */
const LEAST_CLEARED_BY_ROWS = 128;

function addRun(target: usize, source: usize, length: i32): void {
  for (; length > 3; length -= 4, target += 32, source += 32) {
    v128.store(target, f64x2.add(v128.load(target), v128.load(source)));
    v128.store(target, f64x2.add(v128.load(target, 16), v128.load(source, 16)), 16);
  }
  if (length & 2) {
    v128.store(target, f64x2.add(v128.load(target), v128.load(source)));
    target += 16;
    source += 16;
  }
  if (length & 1) store<f64>(target, load<f64>(target) + load<f64>(source));
}

/**
 * Adds a square block to scattered rows and columns of a front. `runs` holds pairs of integers:
 * a position in the front, and how many of the block's next rows, and columns, go there.
 * If `upperOnly`, the positions ascend, and what lies below the diagonal is left out.
 */
export function extendAdd(
  front: Numbers,
  frontStride: i32,
  block: Numbers,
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
        source += 8 * row;
        inline.always(addRun(target.from(runs[rowRun] + i).address, source, count - i));
        source += 8 * (count - i);
        run = rowRun + 2;
      }
      for (; run < length; run += 2) {
        const width = runs[run + 1];
        inline.always(addRun(target.from(runs[run]).address, source, width));
        source += 8 * width;
      }
    }
  }
}

/** Clears the whole matrix, or at least the tiles on and above its diagonal. */
export function clearFront(matrix: Numbers, stride: i32, upperOnly: bool): void {
  if (!upperOnly || stride < LEAST_CLEARED_BY_ROWS) {
    memory.fill(matrix.address, 0, 8 * stride * stride);
    return;
  }
  for (let row = 0; row < stride; row++) {
    const first = row & ~3;
    memory.fill(matrix.from(row * stride + first).address, 0, 8 * (stride - first));
  }
}
