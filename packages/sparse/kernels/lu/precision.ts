// Fronts and factors hold entries of a type T, which is f64 or f32. They are handled in lines of
// four, and in tiles of four lines. A branch on T folds away.

/** Below this a pivot's inverse could overflow. */
const UNDERFLOW = 1e-290;
/** In a matrix whose diagonal is near 1, a smaller pivot is lost in the round-off of single precision. */
const LEAST_SINGLE_PIVOT = 1e-6;
/** Factors in single precision drop smaller entries, whose products would be subnormal and slow. */
const NEGLIGIBLE: f32 = 1e-15;

@unmanaged
export class Entries<T> {
  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline @operator('[]') read(index: i32): f64 {
    return <f64>load<T>(changetype<usize>(this) + sizeof<T>() * index);
  }

  @inline @operator('[]=') write(index: i32, value: f64): void {
    store<T>(changetype<usize>(this) + sizeof<T>() * index, <T>value);
  }

  @inline from(index: i32): Entries<T> {
    return changetype<Entries<T>>(changetype<usize>(this) + sizeof<T>() * index);
  }
}

export function isSingle<T>(): bool {
  return sizeof<T>() === 4;
}

export function lineBytes<T>(): usize {
  return 4 * sizeof<T>();
}

export function leastPivot<T>(): f64 {
  return isSingle<T>() ? LEAST_SINGLE_PIVOT : UNDERFLOW;
}

export function withoutNegligible<T>(entries: v128): v128 {
  if (sizeof<T>() === 8) return entries;
  return v128.andnot(entries, f32x4.lt(f32x4.abs(entries), f32x4.splat(NEGLIGIBLE)));
}

/** The first or the second half of a line, in double precision. */
export function halfLine<T>(line: usize, half: usize): v128 {
  if (sizeof<T>() === 8) return v128.load(line + 16 * half);
  return f64x2.promote_low_f32x4(v128.load64_zero(line + 8 * half));
}
