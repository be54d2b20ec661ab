import fc from 'fast-check';
import type { Scalar } from '../data.js';

export const AXES = ['x', 'y', 'z'] as const;

/** Removes the noise that arithmetic leaves in a short decimal. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** Short decimals, which are easy to read and often hit grid lines. They shrink towards 0. */
export function decimals(min: number, max: number, digits = 2): fc.Arbitrary<number> {
  const scale = 10 ** digits;
  return fc
    .integer({ min: Math.round(min * scale), max: Math.round(max * scale) })
    .map((count) => count / scale);
}

export function listOf<Item>(length: number, item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> {
  return fc.tuple(...filled(length, item));
}

export function filled<Item>(length: number, item: Item): Item[] {
  return Array.from({ length }, () => item);
}

/** Picks by an index that shrinks, so that a failure ends at the first kind that shows it. */
export function oneOf<Item>(...kinds: fc.Arbitrary<Item>[]): fc.Arbitrary<Item> {
  return fc.oneof({ withCrossShrink: true }, ...kinds);
}

/** The text of a sum of multiples, such as `0.5 - 2*x`. An empty factor stands for 1. */
export function sumText(terms: readonly (readonly [number, string])[]): string {
  const signed = terms
    .filter(([coefficient]) => coefficient !== 0)
    .map(([coefficient, factor]) => {
      const size = tidy(Math.abs(coefficient));
      const product = factor === '' ? size : size === 1 ? factor : `${size}*${factor}`;
      return `${coefficient < 0 ? '-' : '+'} ${product}`;
    });
  return signed.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

/** `constant + slopes . x` */
export function affineText(constant: number, slopes: readonly number[]): string {
  return sumText([[constant, ''], ...slopes.map((slope, axis) => [slope, AXES[axis]] as const)]);
}

export function linearInTime(start: number, speed: number): Scalar {
  return speed === 0
    ? start
    : sumText([
        [start, ''],
        [speed, 't'],
      ]);
}

/** A number that starts in a range, and changes by at most `speed` per unit of time. */
export function drifting(min: number, max: number, speed: number): fc.Arbitrary<Scalar> {
  return fc
    .tuple(decimals(min, max), decimals(-speed, speed))
    .map(([start, rate]) => linearInTime(start, rate));
}
