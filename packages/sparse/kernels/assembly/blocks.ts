// Short sums of vectors. Pointers are in bytes.

export function addRun(target: usize, factor: f64, source: usize, length: i32): void {
  const factors = f64x2.splat(factor);
  for (; length > 1; length -= 2, target += 16, source += 16) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factors, v128.load(source))));
  }
  if (length) store<f64>(target, load<f64>(target) + factor * load<f64>(source));
}

/** `addRun` for the commonest block areas, written out. */
export function addBlock(target: usize, factor: f64, source: usize, area: i32): void {
  if (area !== 4 && area !== 9 && area !== 16) {
    inline.always(addRun(target, factor, source, area));
    return;
  }
  inline.always(addFour(target, f64x2.splat(factor), source));
  if (area === 4) return;
  if (area === 16) {
    inline.always(addFour(target + 64, f64x2.splat(factor), source + 64));
    inline.always(addFour(target + 96, f64x2.splat(factor), source + 96));
  }
  inline.always(addFour(target + 32, f64x2.splat(factor), source + 32));
  if (area === 9) store<f64>(target, load<f64>(target, 64) + factor * load<f64>(source, 64), 64);
}

function addFour(target: usize, factors: v128, source: usize): void {
  v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factors, v128.load(source))));
  v128.store(
    target,
    f64x2.add(v128.load(target, 16), f64x2.mul(factors, v128.load(source, 16))),
    16,
  );
}
