// The lists of this module, unlike those of the others, check every index, because plugins supply
// what they hold. A bad one traps, and src/internal/scratch.ts makes an error of that. The hottest
// loops say `unchecked` where `need` or `within` has vouched for the index.
import { allocate } from '../lists';

/** Each of these copies one result out to JavaScript. */
export declare function giveBytes(list: Bytes): void;
export declare function giveIntegers(list: Integers): void;
export declare function giveNumbers(list: Numbers): void;
export declare function giveCount(count: i32): void;

/** Gives the index back, if it is from 0 up to, but without, `count`. */
export function within(index: i32, count: i32): i32 {
  if (<u32>index >= <u32>count) unreachable();
  return index;
}

const HEADER_BYTES = 8;

/** A kernel owns its lists, so it may overwrite its inputs. */
@unmanaged
export class List<T> {
  /** Lowering it drops the last items. */
  length: i32;

  @inline @operator('[]') read(index: i32): T {
    return load<T>(this.placeOf(index), HEADER_BYTES);
  }

  @inline @operator('[]=') write(index: i32, value: T): void {
    store<T>(this.placeOf(index), value, HEADER_BYTES);
  }

  @inline @operator('{}') readUnchecked(index: i32): T {
    return load<T>(changetype<usize>(this) + sizeof<T>() * index, HEADER_BYTES);
  }

  @inline @operator('{}=') writeUnchecked(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + sizeof<T>() * index, value, HEADER_BYTES);
  }

  /** Traps unless the list has so many rows. */
  @inline need(rows: i32, width: i32 = 1): void {
    if (<u64>(<u32>rows) * <u64>(<u32>width) > <u64>this.length) unreachable();
  }

  /** The address of `count` items from `first` on. */
  @inline span(first: i32, count: i32): usize {
    if (<u64>(<u32>first) + <u64>(<u32>count) > <u64>this.length) unreachable();
    return changetype<usize>(this) + HEADER_BYTES + sizeof<T>() * first;
  }

  @inline private placeOf(index: i32): usize {
    if (<u32>index >= <u32>this.length) unreachable();
    return changetype<usize>(this) + sizeof<T>() * index;
  }
}

export type Bytes = List<u8>;
export type Integers = List<i32>;
export type Numbers = List<f64>;

/** Its items are not cleared. */
export function blank<T>(length: i32): List<T> {
  within(length, i32.MAX_VALUE);
  const list = changetype<List<T>>(allocate(1 + (<f64>length * <f64>sizeof<T>()) / 8) * 8);
  list.length = length;
  return list;
}

/** `value` is 0, or -1 for integers. */
export function filled<T>(length: i32, value: i32): List<T> {
  const list = blank<T>(length);
  memory.fill(list.span(0, length), <u8>value, sizeof<T>() * length);
  return list;
}

/** For each index below `count`, where it first is in a list, or -1. */
export function invert(indices: Integers, count: i32): Integers {
  const places = filled<i32>(count, -1);
  for (let place = indices.length - 1; place >= 0; place--)
    unchecked((places[within(indices[place], count)] = place));
  return places;
}
