// Products and Gauss-Seidel sweeps. The exported functions take offsets that count elements.
import {
  addScaledBytes,
  blocksOf,
  columnsOf,
  dotBytes,
  headerOf,
  product2,
  rowProduct,
} from '../block-rows';

/** One node's residual, in the memory that the arena never hands out. */
const LOCAL: usize = 0;

export function multiplyRows(size: usize, rows: usize, count: i32, x: usize, out: usize): void {
  for (let node = 0; node < count; node++) {
    inline.always(
      rowProduct(size, inline.always(headerOf(rows, node)), 8 * x, 8 * (out + size * node)),
    );
  }
}

/** Writes b - A x for the listed nodes, one after another. */
export function gatherResiduals(
  size: usize,
  rows: usize,
  list: usize,
  count: usize,
  x: usize,
  b: usize,
  out: usize,
): void {
  let target: usize = 8 * out;
  for (let at: usize = 4 * list; at < 4 * (list + count); at += 4) {
    const node = load<i32>(at);
    rowProduct(size, inline.always(headerOf(rows, node)), 8 * x, target);
    let data: usize = 8 * (b + size * node);
    for (const end = target + 8 * size; target < end; target += 8, data += 8) {
      store<f64>(target, load<f64>(data) - load<f64>(target));
    }
  }
}

/** Adds values that lie one after another to the listed nodes of `x`. */
export function scatterAdd(size: usize, list: usize, count: usize, packed: usize, x: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const target: usize = 8 * (x + size * load<usize>(4 * (list + k)));
    inline.always(addScaledBytes(target, 1, 8 * (packed + size * k), 8 * size));
  }
}

/** x += weight * inverse * (b - LOCAL), where `inverse` is stored by columns. */
function correct(size: usize, inverse: usize, x: usize, b: usize, weight: f64): void {
  for (let k: usize = 0; k < 8 * size; k += 8, inverse += 8 * size) {
    inline.always(
      addScaledBytes(x, weight * (load<f64>(b + k) - load<f64>(LOCAL + k)), inverse, 8 * size),
    );
  }
}

/** The same for three or four coefficients. The next node waits for these, so they are stored once. */
function correctFew(size: usize, inverse: usize, x: usize, b: usize, weight: f64): void {
  let head = v128.load(x);
  let tail = v128.load(x + 8 * size - 16);
  for (let k: usize = 0; k < 8 * size; k += 8, inverse += 8 * size) {
    const factor = f64x2.splat(weight * (load<f64>(b + k) - load<f64>(LOCAL + k)));
    head = f64x2.add(head, f64x2.mul(factor, v128.load(inverse)));
    tail = f64x2.add(tail, f64x2.mul(factor, v128.load(inverse + 8 * size - 16)));
  }
  v128.store(x + 8 * size - 16, tail);
  v128.store(x, head);
}

/** A node with two coefficients is relaxed in registers. */
function relaxPair(header: usize, x: usize, own: usize, b: usize, weight: f64): void {
  const columns = inline.always(columnsOf(header));
  const blocks = inline.always(blocksOf(header));
  const product = inline.always(product2(columns, columns + 4 * load<usize>(header), blocks, x));
  const residual = f64x2.sub(v128.load(b), product);
  const inverse = blocks + 32 * load<usize>(header);
  const first = f64x2.mul(v128.load(inverse), f64x2.splat(weight));
  const second = f64x2.mul(v128.load(inverse, 16), f64x2.splat(weight));
  const sum = f64x2.add(v128.load(own), f64x2.mul(first, f64x2.shuffle(residual, residual, 0, 0)));
  v128.store(own, f64x2.add(sum, f64x2.mul(second, f64x2.shuffle(residual, residual, 1, 1))));
}

/** Moves each listed node in turn towards solving its own equations. `step` is 1, or -1 to go down. */
export function relaxNodes(
  size: usize,
  rows: usize,
  first: usize,
  count: i32,
  step: i32,
  weight: f64,
  x: usize,
  b: usize,
): void {
  for (let at: usize = 4 * first; count > 0; count--, at += 4 * step) {
    const node = load<i32>(at);
    const header = inline.always(headerOf(rows, node));
    const own: usize = 8 * (x + size * node);
    const data: usize = 8 * (b + size * node);
    if (size === 2) {
      inline.always(relaxPair(header, 8 * x, own, data, weight));
      continue;
    }
    const inverse = inline.always(rowProduct(size, header, 8 * x, LOCAL));
    if (size === 3) inline.always(correctFew(3, inverse, own, data, weight));
    else if (size === 4) inline.always(correctFew(4, inverse, own, data, weight));
    else inline.always(correct(size, inverse, own, data, weight));
  }
}

export function dot(a: usize, b: usize, length: usize): f64 {
  return dotBytes(8 * a, 8 * b, 8 * length);
}

export function addScaled(target: usize, factor: f64, source: usize, length: usize): void {
  addScaledBytes(8 * target, factor, 8 * source, 8 * length);
}

/** target = factor * source */
export function scale(target: usize, factor: f64, source: usize, length: usize): void {
  const factors = f64x2.splat(factor);
  let k: usize = 0;
  for (; k + 1 < length; k += 2) {
    v128.store(8 * (target + k), f64x2.mul(factors, v128.load(8 * (source + k))));
  }
  if (k < length) store<f64>(8 * (target + k), factor * load<f64>(8 * (source + k)));
}
