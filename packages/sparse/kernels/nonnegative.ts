// Non-negative least squares by the active set method of Lawson and Hanson. All columns, and the
// target after them, are turned so that the chosen ones form an upper triangle. The working copy
// is stored by rows, so that four columns go at a time. The exported function counts elements.

/** Per row of the matrix. */
const MOST_STEPS: usize = 8;
/** Columns have entries of about 1. One with less than this left is a sum of the chosen ones. */
const LEAST_SQUARED_NORM = 1e-28;

// Addresses and lengths in bytes. `rows` is the length of a column, were it contiguous.
let table: usize, stride: usize, target: usize, rows: usize;
let vector: usize, weights: usize, chosen: usize;
/** Eight for each chosen column. */
let taken: usize;

function entry(column: usize, row: usize): usize {
  return column + (row >> 3) * stride;
}

/** Copies the column's rows below the triangle to `vector`, and gives their squared length. */
function squareBelow(column: usize): f64 {
  let square = 0.0;
  for (let row = taken, at = entry(column, row); row < rows; row += 8, at += stride) {
    square += store64(vector + row, load<f64>(at)) * load<f64>(at);
  }
  return square;
}

function store64(at: usize, value: f64): f64 {
  store<f64>(at, value);
  return value;
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function gain(slope: v128, square: v128): v128 {
  const usable = v128.and(
    f64x2.gt(slope, f64x2.splat(0)),
    f64x2.ge(square, f64x2.splat(LEAST_SQUARED_NORM)),
  );
  return v128.and(usable, f64x2.div(f64x2.mul(slope, slope), square));
}

/** The column that cuts the residual, which is in `vector`, most with a positive weight, or 0. */
function mostHelpful(): usize {
  const gains = table + (rows >> 3) * stride;
  const step = stride;
  const end = vector + rows;
  for (let column = table; column < target; column += 32) {
    let slope0 = f64x2.splat(0),
      slope1 = slope0,
      square0 = slope0,
      square1 = slope0;
    for (let row = vector + taken, at = entry(column, taken); row < end; row += 8, at += step) {
      const residual = v128.load64_splat(row);
      const first = v128.load(at);
      const second = v128.load(at, 16);
      slope0 = addProduct(slope0, first, residual);
      slope1 = addProduct(slope1, second, residual);
      square0 = addProduct(square0, first, first);
      square1 = addProduct(square1, second, second);
    }
    v128.store(gains + column - table, gain(slope0, square0));
    v128.store(gains + column - table, gain(slope1, square1), 16);
  }
  let best: usize = 0;
  let most = 0.0;
  for (let column = table, at = gains; column < target; column += 8, at += 8) {
    if (load<f64>(at) <= most) continue;
    most = load<f64>(at);
    best = column;
  }
  return best;
}

/** By a Householder reflection. */
function choose(column: usize): void {
  const length = sqrt(squareBelow(column));
  const first = vector + taken;
  const pivot = load<f64>(first) > 0 ? -length : length;
  const scale = f64x2.splat(1 / (pivot * store64(first, load<f64>(first) - pivot)));
  const step = stride;
  const end = vector + rows;
  for (let top = entry(table, taken), last = top + step; top < last; top += 32) {
    let along0 = f64x2.splat(0),
      along1 = along0;
    for (let row = first, at = top; row < end; row += 8, at += step) {
      along0 = addProduct(along0, v128.load64_splat(row), v128.load(at));
      along1 = addProduct(along1, v128.load64_splat(row), v128.load(at, 16));
    }
    along0 = f64x2.mul(along0, scale);
    along1 = f64x2.mul(along1, scale);
    for (let row = first, at = top; row < end; row += 8, at += step) {
      const mirror = v128.load64_splat(row);
      v128.store(at, addProduct(v128.load(at), mirror, along0));
      v128.store(at, addProduct(v128.load(at, 16), mirror, along1), 16);
    }
  }
  for (let row = taken; row < rows; row += 8) store<f64>(entry(column, row), 0);
  store<f64>(entry(column, taken), pivot);
  store<usize>(chosen + taken, column);
  store<f64>(weights + taken, 0);
  taken += 8;
}

/** By Givens rotations. */
function drop(position: usize): void {
  const step = stride;
  taken -= 8;
  for (let row = position; row < taken; row += 8) {
    store<f64>(weights + row, load<f64>(weights + row, 8));
    store<usize>(chosen + row, load<usize>(chosen + row, 8));
    const diagonal = entry(load<usize>(chosen + row), row);
    const a = load<f64>(diagonal);
    const b = load<f64>(diagonal + step);
    const cosine = f64x2.splat(a / sqrt(a * a + b * b));
    const sine = f64x2.splat(b / sqrt(a * a + b * b));
    for (let at = entry(table, row), end = at + step; at < end; at += 16) {
      const upper = v128.load(at);
      const lower = v128.load(at + step);
      v128.store(at, addProduct(f64x2.mul(cosine, upper), sine, lower));
      v128.store(at + step, f64x2.sub(f64x2.mul(cosine, lower), f64x2.mul(sine, upper)));
    }
    store<f64>(diagonal + step, 0);
  }
}

/** Puts the least squares weights of the chosen columns in `vector`. */
function solveTriangle(): void {
  for (let row: usize = 0; row < taken; row += 8) {
    store<f64>(vector + row, load<f64>(entry(target, row)));
  }
  const step = stride;
  for (let last = vector + taken - 8; last >= vector; last -= 8) {
    let at = load<usize>(chosen + last - vector);
    const weight = store64(last, load<f64>(last) / load<f64>(entry(at, last - vector)));
    for (let row = vector; row < last; row += 8, at += step) {
      store<f64>(row, load<f64>(row) - weight * load<f64>(at));
    }
  }
}

/** Moves towards the least squares weights. False if one reached zero first, and was dropped. */
function advance(): bool {
  solveTriangle();
  let share = 1.0;
  let blocking = taken;
  for (let k: usize = 0; k < taken; k += 8) {
    if (load<f64>(vector + k) > 0) continue;
    const weight = load<f64>(weights + k);
    const reach = weight > 0 ? weight / (weight - load<f64>(vector + k)) : 0;
    if (reach > share) continue;
    share = reach;
    blocking = k;
  }
  for (let k: usize = 0; k < taken; k += 8) {
    store<f64>(weights + k, (1 - share) * load<f64>(weights + k) + share * load<f64>(vector + k));
  }
  if (blocking === taken) return true;
  drop(blocking);
  return false;
}

/**
 * `source` has the columns and then the target. `out` has room for 3 `height` numbers: it gets the
 * weights, and from `height` on their columns. `work` has `height + 1` rows of `width` numbers,
 * which is a multiple of 4 above `count`. Returns how many columns it chose, or 0 for no solution.
 */
export function solveNonnegative(
  source: usize,
  height: usize,
  count: usize,
  tolerance: f64,
  out: usize,
  work: usize,
  width: usize,
): usize {
  table = 8 * work;
  stride = 8 * width;
  target = table + 8 * count;
  rows = 8 * height;
  weights = 8 * out;
  chosen = weights + rows;
  vector = chosen + rows;
  taken = 0;
  memory.fill(table, 0, height * stride);
  for (let column = table, from: usize = 8 * source; column <= target; column += 8) {
    for (let at = column, end = from + rows; from < end; from += 8, at += stride) {
      store<f64>(at, load<f64>(from));
    }
  }
  for (let step: usize = 0; step < MOST_STEPS * height; step++) {
    if (sqrt(squareBelow(target)) <= tolerance && taken > 0) {
      for (let at = chosen; at < chosen + taken; at += 8) {
        store<f64>(at, <f64>((load<usize>(at) - table) >> 3));
      }
      return taken >> 3;
    }
    const column = mostHelpful();
    if (column === 0) return 0;
    choose(column);
    while (!advance());
  }
  return 0;
}
