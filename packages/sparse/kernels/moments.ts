// The moments of tetrahedra, two at a time. The exported function counts elements.

function pair(at: usize): v128 {
  return f64x2(load<f64>(at), load<f64>(at, 104));
}

/** Divides a power series by 1 - v . t, in place. */
function divide(series: usize, parents: usize, size: usize, vertex: usize): void {
  const x = pair(vertex);
  const y = pair(vertex + 8);
  const z = pair(vertex + 16);
  for (let at = series, end: usize = series + 16 * size; at < end; at += 16, parents += 12) {
    const byX = f64x2.mul(x, v128.load(series + 16 * load<usize>(parents)));
    const byY = f64x2.mul(y, v128.load(series + 16 * load<usize>(parents, 4)));
    const byZ = f64x2.mul(z, v128.load(series + 16 * load<usize>(parents, 8)));
    v128.store(at, f64x2.add(f64x2.add(f64x2.add(v128.load(at), byZ), byY), byX));
  }
}

/**
 * Sums, over tetrahedra, the volume times the power series of the product of 1 / (1 - v . t) over the
 * vertices v. A tetrahedron is its volume and then its vertices; `count` is even. `parents` has three
 * integers for each monomial: those with one power less of x, y and z, which come earlier, or `size`
 * for none. `work` has room for 4 size + 2 numbers.
 */
export function sumPowerSeries(
  sums: usize,
  parents: usize,
  size: usize,
  tetrahedra: usize,
  count: usize,
  work: usize,
): void {
  const totals: usize = 8 * work;
  const bytes: usize = 16 * size;
  const series = totals + bytes;
  const zero = f64x2.splat(0);
  memory.fill(totals, 0, 2 * bytes + 16);
  for (let at: usize = 8 * tetrahedra; count > 0; count -= 2, at += 208) {
    v128.store(series, pair(at));
    for (let vertex = at + 8; vertex < at + 104; vertex += 24) {
      inline.always(divide(series, 4 * parents, size, vertex));
    }
    for (let k: usize = 0; k < bytes; k += 16) {
      v128.store(totals + k, f64x2.add(v128.load(totals + k), v128.load(series + k)));
      v128.store(series + k, zero);
    }
  }
  for (let k: usize = 0; k < size; k++) {
    store<f64>(8 * (sums + k), load<f64>(totals + 16 * k) + load<f64>(totals + 16 * k, 8));
  }
}
