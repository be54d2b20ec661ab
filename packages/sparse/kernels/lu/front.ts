import { allocate, Integers, Numbers } from '../lists';

/**
 * A dense frontal matrix and its factors. Rows and columns have the positions from `first` up to
 * `end`; those before `summedEnd` are fully summed, and may be pivots. Zeros pad the matrix to
 * stride × stride, so that `summedEnd` and `stride` fall on the kernels' 4 × 4 tiles.
 */
@unmanaged
export class Front {
  first: i32;
  summedEnd: i32;
  end: i32;
  stride: i32;
  /** After elimination, the Schur complement starts here. Positions up to `summedEnd` are delayed. */
  pivotEnd: i32;
  /** The unknown at each position. Pivoting permutes them. */
  rows: Integers;
  columns: Integers;
  /** The addresses of the factors. */
  lower: usize;
  upper: usize;
  /** Where its matrix lies on its stack, until the parent has taken the complement. */
  stackOffset: i32;

  /** For `summed + rest` rows. A symmetric front's two factors are one, as are its two lists. */
  open(summed: i32, rest: i32, symmetric: bool, entryBytes: i32): void {
    this.summedEnd = toTiles(summed);
    this.first = this.pivotEnd = this.summedEnd - summed;
    this.end = this.summedEnd + rest;
    this.stride = this.summedEnd + toTiles(rest);
    const half = sideLength(summed, rest, entryBytes);
    this.lower = 8 * allocate(symmetric ? half : 2 * half);
    this.upper = symmetric ? this.lower : this.lower + 8 * <usize>half;
    const factorBytes: usize = <usize>entryBytes * <usize>factorLength(summed, rest);
    this.rows = changetype<Integers>(this.lower + factorBytes);
    this.columns = changetype<Integers>(this.upper + factorBytes);
  }
}

function toTiles(count: i32): i32 {
  return (count + 3) & ~3;
}

/** As strips.ts lays it out. */
function factorLength(summed: i32, rest: i32): f64 {
  const triangle = <f64>toTiles(summed);
  return triangle * (<f64>summed + 2 - triangle / 2) + <f64>toTiles(rest) * <f64>summed;
}

/** One factor and its list of unknowns, in numbers of eight bytes. */
export function sideLength(summed: i32, rest: i32, entryBytes: i32): f64 {
  const factor = (factorLength(summed, rest) * <f64>entryBytes) / 8;
  return factor + <f64>toTiles((toTiles(summed) + toTiles(rest)) / 2);
}

export function matrixLength(summed: i32, rest: i32): f64 {
  const stride = <f64>(toTiles(summed) + toTiles(rest));
  return stride * stride;
}

/**
 * The matrices of the fronts whose Schur complements have yet to reach their parents. Even and odd
 * depths of the tree each have a stack, so that a parent never lies above its children, and no
 * complement has to be moved down.
 */
@unmanaged
export class FrontStack {
  capacity: f64;
  base: Numbers;
  top: i32;
  /** The fronts' numbers. */
  pending: Integers;
  count: i32;

  push(index: i32, front: Front): Numbers {
    const needed = <f64>this.top + <f64>front.stride * <f64>front.stride;
    if (needed > this.capacity) {
      // Delayed pivots have made the fronts larger than planned.
      this.capacity = 1.25 * needed;
      const base = Numbers.at(allocate(this.capacity));
      memory.copy(base.address, this.base.address, 8 * this.top);
      this.base = base;
    }
    this.pending[this.count] = index;
    this.count++;
    front.stackOffset = this.top;
    this.top = <i32>needed;
    return this.base.from(front.stackOffset);
  }

  /** Takes off the last front, whose matrix lasts until the next push. */
  pop(front: Front): Numbers {
    this.count--;
    this.top = front.stackOffset;
    return this.base.from(this.top);
  }
}
