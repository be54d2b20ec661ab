// Rows of a block sparse matrix, as multigrid/row-store.ts lays them out. Pointers are in bytes.
// Small blocks are written out, because their loops would cost more than the arithmetic.

/** A row's header holds its length, then the offsets of its columns and of its blocks. */
export function headerOf(rows: usize, node: i32): usize {
  return 4 * rows + 12 * node;
}

export function columnsOf(header: usize): usize {
  return 4 * load<usize>(header, 4);
}

export function blocksOf(header: usize): usize {
  return 8 * load<usize>(header, 8);
}

function addProduct(sum: v128, at: usize, x: v128): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load(at), x));
}

/** The sum of the lanes of each argument. */
export function laneSums(first: v128, second: v128): v128 {
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
}

export function dotBytes(a: usize, b: usize, bytes: usize): f64 {
  let head = f64x2.splat(0);
  let tail = head;
  for (; bytes >= 32; bytes -= 32, a += 32, b += 32) {
    head = inline.always(addProduct(head, a, v128.load(b)));
    tail = inline.always(addProduct(tail, a + 16, v128.load(b, 16)));
  }
  head = f64x2.add(head, tail);
  let sum = f64x2.extract_lane(head, 0) + f64x2.extract_lane(head, 1);
  for (; bytes > 0; bytes -= 8, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

/** target += factor * source */
export function addScaledBytes(target: usize, factor: f64, source: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  for (; bytes >= 32; bytes -= 32, target += 32, source += 32) {
    v128.store(target, inline.always(addProduct(v128.load(target), source, factors)));
    v128.store(target, inline.always(addProduct(v128.load(target, 16), source + 16, factors)), 16);
  }
  if (bytes & 16) {
    v128.store(target, inline.always(addProduct(v128.load(target), source, factors)));
    target += 16;
    source += 16;
  }
  if (bytes & 8) store<f64>(target, load<f64>(target) + factor * load<f64>(source));
}

function product1(column: usize, end: usize, block: usize, x: usize, out: usize): void {
  let sum = 0.0;
  for (; column < end; column += 4, block += 8) {
    sum += load<f64>(block) * load<f64>(x + 8 * load<usize>(column));
  }
  store<f64>(out, sum);
}

export function product2(column: usize, end: usize, block: usize, x: usize): v128 {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  for (; column < end; column += 4, block += 32) {
    const pair = v128.load(x + 16 * load<usize>(column));
    sum0 = inline.always(addProduct(sum0, block, pair));
    sum1 = inline.always(addProduct(sum1, block + 16, pair));
  }
  return inline.always(laneSums(sum0, sum1));
}

/** The nine entries are taken two at a time, across the ends of the block's rows. */
function product3(column: usize, end: usize, block: usize, x: usize, out: usize): void {
  let row0 = f64x2.splat(0);
  let rows01 = row0;
  let row1 = row0;
  let row2 = row0;
  let last = 0.0;
  for (; column < end; column += 4, block += 72) {
    const at = x + 24 * load<usize>(column);
    const x01 = v128.load(at);
    const x12 = v128.load(at, 8);
    row0 = inline.always(addProduct(row0, block, x01));
    rows01 = inline.always(addProduct(rows01, block + 16, f64x2.shuffle(x12, x01, 1, 2)));
    row1 = inline.always(addProduct(row1, block + 32, x12));
    row2 = inline.always(addProduct(row2, block + 48, x01));
    last += load<f64>(block, 64) * load<f64>(at, 16);
  }
  v128.store(out, f64x2.add(rows01, inline.always(laneSums(row0, row1))));
  store<f64>(out, last + f64x2.extract_lane(row2, 0) + f64x2.extract_lane(row2, 1), 16);
}

function addFour(sum: v128, at: usize, head: v128, tail: v128): v128 {
  return f64x2.add(sum, inline.always(addProduct(f64x2.mul(v128.load(at), head), at + 16, tail)));
}

function product4(column: usize, end: usize, block: usize, x: usize, out: usize): void {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (; column < end; column += 4, block += 128) {
    const at = x + 32 * load<usize>(column);
    const head = v128.load(at);
    const tail = v128.load(at, 16);
    sum0 = inline.always(addFour(sum0, block, head, tail));
    sum1 = inline.always(addFour(sum1, block + 32, head, tail));
    sum2 = inline.always(addFour(sum2, block + 64, head, tail));
    sum3 = inline.always(addFour(sum3, block + 96, head, tail));
  }
  v128.store(out, inline.always(laneSums(sum0, sum1)));
  v128.store(out, inline.always(laneSums(sum2, sum3)), 16);
}

/** Writes one row of blocks times `x`. Returns where its blocks end. */
export function rowProduct(size: usize, header: usize, x: usize, out: usize): usize {
  const first = inline.always(columnsOf(header));
  const end = first + 4 * load<usize>(header);
  let block = inline.always(blocksOf(header));
  const blocksEnd = block + 8 * size * size * load<usize>(header);
  if (size === 1) inline.always(product1(first, end, block, x, out));
  else if (size === 2) v128.store(out, inline.always(product2(first, end, block, x)));
  else if (size === 3) inline.always(product3(first, end, block, x, out));
  else if (size === 4) inline.always(product4(first, end, block, x, out));
  else {
    const line: usize = 8 * size;
    memory.fill(out, 0, line);
    for (let column = first; column < end; column += 4) {
      const at = x + line * load<usize>(column);
      for (let sum = out; sum < out + line; sum += 8, block += line) {
        store<f64>(sum, load<f64>(sum) + inline.always(dotBytes(block, at, line)));
      }
    }
  }
  return blocksEnd;
}
