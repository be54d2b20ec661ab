import { inputError, type TimeScheme } from '@slabwise/core';
import { LIMITS } from '../limits.js';
import { parse } from './parse.js';
import { resolveSlot, SLOTS, type Resolver } from './slots.js';
import { isMap, mismatch, type Keys } from './values.js';

/** The keys of `time` that belong to no scheme. */
export const TIME_POINT_KEYS: readonly string[] = ['start', 'end', 'slabs', 'points'];

/** A slab shorter than this share of its end time has too few digits left for its own instants. */
const SHORTEST_RELATIVE_SLAB = 1e-12;

/** Every slab boundary. */
export function resolveTimePoints(time: unknown, { registry, kit }: Resolver): number[] {
  if (!isMap(time)) throw inputError(mismatch('a map, such as { end: 1, slabs: 10 }', time));
  const number = kit.number().optional();
  const list = kit.z
    .array(kit.number())
    .min(2)
    .max(LIMITS.slabs + 1);
  const schema = kit.z.looseObject({
    start: number,
    end: number,
    slabs: number,
    points: list.optional(),
  });
  const { start = 0, end, slabs, points } = parse(schema, time);

  if (points) {
    const rival = TIME_POINT_KEYS.find((key) => key !== 'points' && time[key] !== undefined);
    if (rival) throw inputError('give either points, or end and slabs.', { path: [rival] });
    const index = firstTooClose(points);
    if (index < 0) return points;
    const message = `times must increase, but ${points[index]} follows ${points[index - 1]}.`;
    throw inputError(message, { path: ['points', index] });
  }
  if (end === undefined || slabs === undefined) {
    // The scheme is left the other keys, so it is the one to notice a misspelling.
    resolveScheme(time, { registry, kit });
    const path = [end === undefined ? 'end' : 'slabs'];
    throw inputError(mismatch('both end and slabs, or else points', undefined), { path });
  }
  return equalSteps(start, end, slabs);
}

export function resolveScheme(time: Keys, resolver: Resolver): TimeScheme {
  const entries = Object.entries(time).filter(([key]) => !TIME_POINT_KEYS.includes(key));
  return resolveSlot(SLOTS.time, Object.fromEntries(entries), resolver, {
    siblings: TIME_POINT_KEYS,
  });
}

function equalSteps(start: number, end: number, slabs: number): number[] {
  if (!(end > start))
    throw inputError(mismatch(`after the start, ${start}`, end), { path: ['end'] });
  if (!Number.isInteger(slabs) || slabs < 1 || slabs > LIMITS.slabs) {
    const wanted = `a whole number from 1 to the limit of ${LIMITS.slabs}`;
    throw inputError(mismatch(wanted, slabs), { path: ['slabs'] });
  }
  const points = Array.from({ length: slabs }, (_, i) => start + ((end - start) * i) / slabs);
  points.push(end);
  if (firstTooClose(points) < 0) return points;
  const message = 'round-off cannot tell these times apart. Use fewer slabs, or start nearer to 0.';
  throw inputError(message, { path: ['slabs'] });
}

function firstTooClose(points: readonly number[]): number {
  return points.findIndex(
    (time, i) => i > 0 && !(time - points[i - 1] > SHORTEST_RELATIVE_SLAB * Math.abs(time)),
  );
}

export function shortestSlab(points: readonly number[]): number {
  return points.slice(1).reduce((least, time, i) => Math.min(least, time - points[i]), Infinity);
}
