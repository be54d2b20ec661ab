// On a uniform grid with constant coefficients, most rows of a Galerkin product are an earlier one
// moved along. Integers alone can tell, since equal rows of the matrix share their blocks.
import { blocksOf, columnsOf, headerOf } from './block-rows';

/** What the functions return for rows that are not alike. */
export const UNLIKE: i32 = i32.MIN_VALUE;

/** True if row `b` has the columns of row `a`, each plus `shift`. */
function isShifted(a: usize, b: usize, shift: i32): bool {
  if (load<i32>(a) !== load<i32>(b)) return false;
  const first = inline.always(columnsOf(a));
  const second = inline.always(columnsOf(b));
  const bytes: usize = 4 * load<usize>(a);
  let k: usize = 0;
  for (; k + 16 <= bytes; k += 16) {
    const shifts = i32x4.sub(v128.load(second + k), v128.load(first + k));
    if (v128.any_true(v128.xor(shifts, i32x4.splat(shift)))) return false;
  }
  for (; k < bytes; k += 4)
    if (load<i32>(second + k) - load<i32>(first + k) !== shift) return false;
  return true;
}

/** The shift that takes one row of a transfer to another with the same weights. */
function shiftBetween(a: usize, b: usize): i32 {
  if (load<i32>(a) !== load<i32>(b) || load<i32>(a) === 0) return UNLIKE;
  const first = inline.always(columnsOf(a));
  const second = inline.always(columnsOf(b));
  const firstWeights = inline.always(blocksOf(a));
  const secondWeights = inline.always(blocksOf(b));
  const shift = load<i32>(second) - load<i32>(first);
  for (let k: usize = 0, bytes: usize = 4 * load<usize>(a); k < bytes; k += 4) {
    if (load<i32>(second + k) - load<i32>(first + k) !== shift) return UNLIKE;
    if (load<i64>(firstWeights + 2 * k) !== load<i64>(secondWeights + 2 * k)) return UNLIKE;
  }
  return shift;
}

/** The shift that takes row `model` of R A to row `node`. */
export function fineShift(restriction: usize, rows: usize, model: i32, node: i32): i32 {
  const support = inline.always(headerOf(restriction, model));
  const shift = inline.always(shiftBetween(support, inline.always(headerOf(restriction, node))));
  if (shift === UNLIKE) return UNLIKE;
  let at = inline.always(columnsOf(support));
  for (const end = at + 4 * load<usize>(support); at < end; at += 4) {
    const a = inline.always(headerOf(rows, load<i32>(at)));
    const b = inline.always(headerOf(rows, load<i32>(at) + shift));
    if (load<i32>(a, 8) !== load<i32>(b, 8) || !inline.always(isShifted(a, b, shift)))
      return UNLIKE;
  }
  return shift;
}

/** The one shift that takes each listed row of P to the row `shift` further on. Pointers are in bytes. */
export function coarseShift(prolongation: usize, list: usize, end: usize, shift: i32): i32 {
  let common = UNLIKE;
  for (; list < end; list += 4) {
    const a = inline.always(headerOf(prolongation, load<i32>(list)));
    const b = inline.always(headerOf(prolongation, load<i32>(list) + shift));
    const own = inline.always(shiftBetween(a, b));
    if (own === UNLIKE || (common !== UNLIKE && own !== common)) return UNLIKE;
    common = own;
  }
  return common;
}
