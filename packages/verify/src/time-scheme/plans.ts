import { formatNumber, type SlabPlan, type TimeScheme } from '@slabwise/core';
import fc from 'fast-check';
import { unevenTimes } from '../generators/problems.js';
import { property, type Property, type Verdict } from '../property.js';

/** Two instants within this share of the run are the same. */
const SAME_INSTANT = 1e-12;

/** The contract of `plan`, which needs no mesh. */
export function plans(scheme: TimeScheme, moving: boolean): Property {
  return property({
    runs: [20, 20],
    cases: () =>
      fc
        .tuple(fc.integer({ min: 1, max: 10 }), unevenTimes(10, 1))
        .map(([slabs, times]) => ({ times: times.slice(0, slabs + 1) })),
    judge({ times }) {
      const planned = times.slice(1).map((_, index) => scheme.plan(times, index));
      for (const [index, plan] of planned.entries()) {
        const fault =
          misshapen(plan, Math.min(scheme.memory, index + 1), times[index + 1]) ??
          (moving ? uncovered(planned, times, index) : undefined);
        if (fault) return `slab ${index} ${fault}`;
      }
      return undefined;
    },
  });
}

function misshapen({ stages, solution }: SlabPlan, levels: number, end: number): Verdict {
  if (stages.length === 0) return 'has no stage.';
  const combinations = [solution(end), ...stages.flatMap(({ value, rate }) => [value, rate])];
  const lists = [
    ...stages.map(({ test }) => test),
    ...combinations.map(({ unknowns }) => unknowns),
  ];
  if (lists.some((list) => list.length !== lists[0].length))
    return 'has lists of different lengths. Each test and each unknowns has one entry per unknown function.';
  const pasts = combinations.map(({ past = [] }) => past);
  if (![...lists, ...pasts].flat().every(Number.isFinite))
    return 'has a weight that is not finite.';
  const used = Math.max(...pasts.map((past) => past.length));
  if (used <= levels) return undefined;
  return `uses ${used} past levels where there are ${levels}. Raise the memory, or add a start-up.`;
}

/** A level that a stage uses must be defined on the domain at that stage's time. */
function uncovered(planned: readonly SlabPlan[], times: readonly number[], index: number): Verdict {
  for (const { time, value, rate, rateOnly } of planned[index].stages) {
    for (let maker = index - 1; maker >= 0; maker--) {
      const level = index - 1 - maker;
      if (!rate.past?.[level] && (rateOnly || !value.past?.[level])) continue;
      const { stages, reach = [] } = planned[maker];
      const covered = [times[maker + 1], ...stages.map((stage) => stage.time), ...reach];
      if (covered.some((instant) => Math.abs(instant - time) <= SAME_INSTANT * times.at(-1)!))
        continue;
      return `uses the end value of slab ${maker} at t = ${formatNumber(time)}, where a moving domain may have left it. Add that instant to the reach of slab ${maker}.`;
    }
  }
  return undefined;
}
