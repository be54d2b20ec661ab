// Parts of a stored matrix. The exported functions take offsets that count elements.
import { blocksOf, columnsOf, headerOf } from './block-rows';
import { scale } from './relax';

/** Copies the listed blocks to lie one after another. */
export function gatherBlocks(area: usize, blocks: usize, count: usize, out: usize): void {
  for (let k: usize = 0; k < count; k++, out += area) {
    inline.always(scale(out, 1, load<usize>(4 * (blocks + k)), area));
  }
}

/**
 * For each listed block, its dot product with each of some forms. `out` is by form, then by block.
 * The forms come in sixes, padded if need be, with the six weights of an entry side by side.
 */
export function contractBlocks(
  area: usize,
  blocks: usize,
  count: usize,
  forms: usize,
  formCount: usize,
  out: usize,
): void {
  const line: usize = 8 * count;
  for (let k: usize = 0; k < count; k++) {
    const block: usize = 8 * load<usize>(4 * (blocks + k));
    let weights: usize = 8 * forms;
    let target: usize = 8 * (out + k);
    for (let left = <i32>formCount; left > 0; left -= 6, target += 6 * line) {
      let first = f64x2.splat(0);
      let second = first;
      let third = first;
      for (let at = block; at < block + 8 * area; at += 8, weights += 48) {
        const entry = v128.load64_splat(at);
        first = f64x2.add(first, f64x2.mul(entry, v128.load(weights)));
        second = f64x2.add(second, f64x2.mul(entry, v128.load(weights, 16)));
        third = f64x2.add(third, f64x2.mul(entry, v128.load(weights, 32)));
      }
      store<f64>(target, f64x2.extract_lane(first, 0));
      if (left > 1) store<f64>(target + line, f64x2.extract_lane(first, 1));
      if (left > 2) store<f64>(target + 2 * line, f64x2.extract_lane(second, 0));
      if (left > 3) store<f64>(target + 3 * line, f64x2.extract_lane(second, 1));
      if (left > 4) store<f64>(target + 4 * line, f64x2.extract_lane(third, 0));
      if (left > 5) store<f64>(target + 5 * line, f64x2.extract_lane(third, 1));
    }
  }
}

/** Writes the rows and columns at the listed nodes, which ascend, as a dense matrix by rows. */
export function gatherDense(size: usize, rows: usize, list: usize, count: usize, out: usize): void {
  const order = size * count;
  memory.fill(8 * out, 0, 8 * order * order);
  for (let row: usize = 0; row < count; row++) {
    const header = inline.always(headerOf(rows, load<i32>(4 * (list + row))));
    const columns = inline.always(columnsOf(header));
    const length = load<usize>(header);
    for (let column: usize = 0, k: usize = 0; column < count; column++) {
      const node = load<i32>(4 * (list + column));
      while (k + 1 < length && load<i32>(columns + 4 * k) < node) k++;
      if (load<i32>(columns + 4 * k) !== node) continue;
      const block = inline.always(blocksOf(header)) / 8 + k * size * size;
      for (let i: usize = 0; i < size; i++) {
        inline.always(
          scale(out + (row * size + i) * order + column * size, 1, block + i * size, size),
        );
      }
    }
  }
}
