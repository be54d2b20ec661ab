import { formatNumber } from '@slabwise/core';

/** Slab boundaries that differ by this much, relative to the run's largest time, differ by round-off. */
const TIME_TOLERANCE = 1e-14;

/** Why a run with these slab boundaries cannot go on from one that had those. None means steady. */
export function timeObjection(
  before: readonly number[],
  now: readonly number[],
): string | undefined {
  if (before.length === 0 || now.length === 0) {
    if (before.length === now.length) return undefined;
    return before.length === 0 ? 'it was steady' : 'it was not steady';
  }
  const [start, end] = [before[0], before.at(-1)!];
  const slack = TIME_TOLERANCE * Math.max(Math.abs(start), Math.abs(end));
  const moved = before.findIndex((time, k) => k < now.length && Math.abs(time - now[k]) > slack);
  if (moved === 0) return `it started at t = ${start}`;
  if (moved < 0) {
    return now.length < before.length
      ? `it ended at t = ${formatNumber(end)}, and the end can only move later`
      : undefined;
  }
  const fact = `slab ${moved} ended at t = ${before[moved]}, and now ends at ${now[moved]}`;
  const slabs = ((before.length - 1) * (now.at(-1)! - start)) / (end - start);
  if (now.at(-1)! <= end + slack) return fact;
  const isWhole =
    Math.abs(slabs - Math.round(slabs)) * ((end - start) / before.length) <= 10 * slack;
  const isEven = Math.abs(before[1] - start - (end - start) / (before.length - 1)) <= slack;
  const advice = isWhole && isEven ? `time.slabs=${Math.round(slabs)}` : 'time.points';
  return `${fact}. To extend the run, keep its slabs as they were, with ${advice}`;
}
