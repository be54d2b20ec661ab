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
 * Offsets and strides count elements.
 */
export function extendAdd(
  front: usize,
  frontStride: usize,
  block: usize,
  blockStride: usize,
  runs: usize,
  runCount: usize,
): void {
  const runsEnd = runs * 4 + runCount * 8;
  let sourceRow = block * 8;
  for (let rowRun = runs * 4; rowRun < runsEnd; rowRun += 8) {
    let targetRow = (front + frontStride * load<i32>(rowRun)) * 8;
    for (let left = load<i32>(rowRun, 4); left > 0; left--) {
      let source = sourceRow;
      for (let run = runs * 4; run < runsEnd; run += 8) {
        const length = load<i32>(run, 4);
        inline.always(addRun(targetRow + 8 * load<i32>(run), source, length));
        source += 8 * length;
      }
      sourceRow += blockStride * 8;
      targetRow += frontStride * 8;
    }
  }
}

export function clear(offset: usize, length: usize): void {
  memory.fill(8 * offset, 0, 8 * length);
}
