// Transfers between grids. A transfer is a scalar matrix with the row
// headers of block-rows.ts. The exported functions take offsets that count elements.
import { blocksOf, columnsOf, headerOf } from '../block-rows';

/** Writes `lanes` sums, from one to four, of entries that are `line` bytes from node to node. */
function sumWeighted(lanes: usize, line: usize, header: usize, source: usize, target: usize): void {
  let column = inline.always(columnsOf(header));
  let weight = inline.always(blocksOf(header));
  let head = f64x2.splat(0);
  let tail = head;
  for (const end = column + 4 * load<usize>(header); column < end; column += 4, weight += 8) {
    const from = source + line * load<usize>(column);
    const factor = v128.load64_splat(weight);
    head = f64x2.add(head, f64x2.mul(factor, lanes > 1 ? v128.load(from) : v128.load64_zero(from)));
    if (lanes < 3) continue;
    const last = lanes > 3 ? v128.load(from, 16) : v128.load64_zero(from, 16);
    tail = f64x2.add(tail, f64x2.mul(factor, last));
  }
  if (lanes > 1) v128.store(target, head);
  else store<f64>(target, f64x2.extract_lane(head, 0));
  if (lanes > 3) v128.store(target, tail, 16);
  else if (lanes > 2) store<f64>(target, f64x2.extract_lane(tail, 0), 16);
}

/** target = transfer * source, for each coefficient of a node alike. */
export function applyTransfer(
  size: usize,
  transfer: usize,
  count: i32,
  source: usize,
  target: usize,
): void {
  const line: usize = 8 * size;
  for (let first: usize = 0; first < size; first += 4) {
    const lanes = size - first;
    const from: usize = 8 * (source + first);
    for (let node = 0, out: usize = 8 * (target + first); node < count; node++, out += line) {
      const header = inline.always(headerOf(transfer, node));
      if (lanes === 2) inline.always(sumWeighted(2, line, header, from, out));
      else if (lanes === 3) inline.always(sumWeighted(3, line, header, from, out));
      else if (lanes === 1) inline.always(sumWeighted(1, line, header, from, out));
      else inline.always(sumWeighted(4, line, header, from, out));
    }
  }
}
