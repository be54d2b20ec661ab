import { formatPath, inputError, isSlabwiseError, unknownName, type Path } from '@slabwise/core';
import { createScope, evaluate } from '@slabwise/expression';
import type { Problem } from '../../problem.js';
import { isMap } from '../../resolve/values.js';

const MOST_POINTS = 1000;
const MOST_KEYS = 100;
/** Far above round-off, and too small to leave a key's range on both sides. */
const NUDGE = 2 ** -10;

export interface SweepRange {
  readonly path: Path;
  readonly values: readonly number[];
  readonly logarithmic: boolean;
}

function refuse(message: string): never {
  throw inputError(`--sweep: ${message}`);
}

/** Reads `path=from:to:count`, with `:log` after it for equal ratios. */
export function parseSweep(text: string): SweepRange {
  const [, written = '', ...parts] =
    /^([^=]+)=([^:]+):([^:]+):([^:]+)(:log)?$/.exec(text.trim()) ?? [];
  const keys = written
    .trim()
    .replaceAll(/\[(\d+)\]/g, '.$1')
    .split('.');
  if (keys.includes('') || keys.length > MOST_KEYS) {
    refuse(`"${text}" is not of the form path=from:to:count, as let.shift=0:1:11 is.`);
  }
  const [from, to, count] = parts.slice(0, 3).map(readConstant);
  const logarithmic = parts[3] !== undefined;
  if (!Number.isInteger(count) || count < 1 || count > MOST_POINTS) {
    refuse(`the count must be a whole number from 1 to ${MOST_POINTS}, but is ${count}.`);
  }
  if (logarithmic && !(from > 0 && to > 0)) refuse('with :log, both ends must be positive.');

  const values = Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i ? to : from;
    const [before, after] = [count - 1 - i, i].map((steps) => steps / (count - 1));
    if (logarithmic) return Number((from ** before * to ** after).toPrecision(14));
    const value = from * before + to * after;
    // Round-off must not turn 0.3 into 0.30000000000000004, or 0 into 1e-17.
    const isZero = Math.abs(value) < 4 * Number.EPSILON * Math.abs(from);
    return isZero ? 0 : Number(value.toPrecision(15));
  });
  const path = keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  return { path, values: [...new Set(values)], logarithmic };
}

function readConstant(text: string): number {
  const scope = createScope({}, { dimension: 3, lengthScale: 1, timeScale: 1 });
  let value = NaN;
  try {
    value = evaluate(scope.formula(text, []), {});
  } catch (error) {
    if (!isSlabwiseError(error)) throw error;
  }
  return Number.isFinite(value) ? value : refuse(`"${text}" is not a number, such as 0.5 or pi/2.`);
}

/** A copy of the problem with one number replaced. Missing parents are created. */
export function withValue(problem: Problem, path: Path, value: number): Problem {
  function replace(parent: unknown, depth: number): unknown {
    if (depth === path.length) return value;
    const key = path[depth];
    const place = formatPath(path.slice(0, depth));
    if (Array.isArray(parent)) {
      if (typeof key !== 'number' || key >= parent.length) {
        refuse(`${place} is a list of ${parent.length}, so "${key}" is not in it. Count from 0.`);
      }
      return parent.map((item, i) => (i === key ? replace(item, depth + 1) : item));
    }
    const map = parent ?? {};
    if (!isMap(map))
      refuse(`${place} is a single value, so it has no "${key}". Write it as a map.`);
    const isKnown = Object.hasOwn(map, key);
    // Any other misspelt key is refused later, but a new name would just go unused.
    if (place === 'let' && !isKnown) refuse(unknownName('name', String(key), Object.keys(map)));
    return { ...map, [key]: replace(isKnown ? map[key] : undefined, depth + 1) };
  }
  return replace(problem, 0) as Problem;
}

/**
 * Rounds the values if the key takes only whole numbers. That shows by trial, so it holds also for
 * a plugin's option, and for a `let` name that counts cells.
 */
export function roundIfWhole(
  values: readonly number[],
  accepts: (value: number) => boolean,
): readonly number[] {
  if (values.every(Number.isInteger)) return values;
  const rounded = [...new Set(values.map(Math.round))];
  const whole = rounded.find(accepts);
  return whole === undefined || accepts(whole - NUDGE) || accepts(whole + NUDGE) ? values : rounded;
}
