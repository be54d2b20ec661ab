// Symmetric Gauss-Seidel in single precision, on the rows of rough-rows.ts. The way down reuses the
// sums over earlier nodes from the way up. `size` is a constant at every call, so its branches fold.
import { blockBytes, narrowed, RoughRows } from './rough-rows';

/** Added to every sum. It is far below round-off, and keeps out subnormal numbers, which are slow. */
const FLOOR: f32 = 1e-24;

function columnTimes(column: usize, x: usize): v128 {
  return f32x4.mul(v128.load(column), v128.load32_splat(x));
}

/** A block times a node's vector. With two coefficients, the two halves have yet to be added. */
function blockTimes(size: i32, block: usize, x: usize): v128 {
  if (size === 2) return f32x4.mul(v128.load(block), v128.load(x));
  const first = inline.always(columnTimes(block, x));
  const head = f32x4.add(first, f32x4.mul(v128.load(block, 16), v128.load32_splat(x, 4)));
  const third = f32x4.mul(v128.load(block, 32), v128.load32_splat(x, 8));
  if (size === 3) return f32x4.add(head, third);
  return f32x4.add(
    head,
    f32x4.add(third, f32x4.mul(v128.load(block, 48), v128.load32_splat(x, 12))),
  );
}

/** Adds the blocks of the columns from `column` up to `end`, going by `step`, which is 1 or -1. */
function addBlocks(
  size: i32,
  sum: v128,
  column: usize,
  end: usize,
  step: i32,
  block: usize,
  x: usize,
): v128 {
  for (; column !== end; column += 4 * step, block += inline.always(blockBytes(size)) * step) {
    sum = f32x4.add(sum, inline.always(blockTimes(size, block, x + 16 * load<usize>(column))));
  }
  return sum;
}

/** A node's vector from a sum of blocks' products. */
function finished(size: i32, sum: v128): v128 {
  if (size > 2) return sum;
  return f32x4.add(f32x4.shuffle(sum, sum, 0, 0, 1, 1), f32x4.shuffle(sum, sum, 2, 2, 3, 3));
}

function narrowAll(size: i32, target: usize, source: usize, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (; count > 0; count--, target += 16, source += 8 * size) {
    const vector = inline.always(narrowed(size, source, factors));
    v128.store(target, size > 2 ? vector : f32x4.shuffle(vector, vector, 0, 0, 1, 1));
  }
}

function widen(size: i32, target: usize, vector: v128, factors: v128): void {
  const head = size > 2 ? vector : f32x4.shuffle(vector, vector, 0, 2, 0, 2);
  v128.store(target, f64x2.mul(factors, f64x2.promote_low_f32x4(head)));
  if (size === 2) return;
  const tail = f64x2.mul(factors, f64x2.promote_low_f32x4(f64x2.shuffle(vector, vector, 1, 1)));
  if (size === 3) v128.store64_lane(target, tail, 0, 16);
  else v128.store(target, tail, 16);
}

function sweepUp(size: i32, rough: RoughRows, b: usize): void {
  const x = rough.unknowns;
  const bytes = inline.always(blockBytes(size));
  for (let k = 0, partial = rough.partialSums; k < rough.count; k++, partial += 16) {
    const row = rough.rows[k];
    const first = row.first;
    const diagonal = row.diagonal;
    const end = row.end;
    const blocks = row.blocks;
    const node = row.node;
    const inverse = blocks + (diagonal - first) * (bytes / 4);
    inline.always(narrowAll(size, partial, b + 8 * size * node, 1, 1));
    const later = inline.always(
      addBlocks(size, f32x4.splat(0), diagonal + 4, end, 1, inverse + bytes, x),
    );
    let sum = f32x4.add(f32x4.splat(FLOOR), inline.always(blockTimes(size, inverse, partial)));
    sum = inline.always(addBlocks(size, sum, first, diagonal, 1, blocks, x));
    v128.store(partial, sum);
    v128.store(x + 16 * node, inline.always(finished(size, f32x4.add(sum, later))));
  }
}

function sweepDown(size: i32, rough: RoughRows, solution: usize): void {
  const x = rough.unknowns;
  const factors = f64x2.splat(1 / rough.scale);
  const bytes = inline.always(blockBytes(size));
  for (let k = rough.count - 1; k >= 0; k--) {
    const row = rough.rows[k];
    const last = row.end - 4;
    const diagonal = row.diagonal;
    const block = row.blocks + (last - row.first) * (bytes / 4);
    const node = row.node;
    const earlier = v128.load(rough.partialSums + 16 * k);
    const sum = inline.always(addBlocks(size, earlier, last, diagonal, -1, block, x));
    const vector = inline.always(finished(size, sum));
    v128.store(x + 16 * node, vector);
    inline.always(widen(size, solution + 8 * size * node, vector, factors));
  }
}

function sweep(size: i32, rough: RoughRows, x: usize, b: usize): void {
  const unknowns = rough.unknowns;
  const nodeCount = rough.nodeCount;
  const scale = rough.scale;
  inline.always(narrowAll(size, unknowns, x, nodeCount, scale));
  inline.always(sweepUp(size, rough, b));
  inline.always(sweepDown(size, rough, x));
}

/** `x` and `b` are offsets. */
export function relaxRoughly(rough: RoughRows, x: usize, b: usize): void {
  if (rough.size === 2) inline.always(sweep(2, rough, 8 * x, 8 * b));
  else if (rough.size === 3) inline.always(sweep(3, rough, 8 * x, 8 * b));
  else inline.always(sweep(4, rough, 8 * x, 8 * b));
}
