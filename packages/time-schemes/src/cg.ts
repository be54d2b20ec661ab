import type { Combination, TimeScheme } from '@slabwise/core';
import { dg } from './dg.js';
import { checkWholeNumber, HIGHEST_ORDER, type SchemeOptions } from './scheme-options.js';
import { lobattoBasis, lobattoNodes, scaled } from './time-basis.js';
import { timeRule, type TimePoint } from './time-rule.js';

/**
 * Continuous Petrov-Galerkin: P_q in time, starting from the last slab's end value, tested with
 * P_(q-1). It does not damp stiff modes, so the first slab is a dg one, which smooths rough initial
 * data and needs them only on the initial domain.
 */
export function cg({ order = 1, subintervals = 1 }: SchemeOptions = {}): TimeScheme {
  checkWholeNumber('order', order, 1, HIGHEST_ORDER);
  const startUp = dg({ order, subintervals });
  const trial = lobattoBasis(order);
  const test = lobattoBasis(order - 1);
  const combination = ([first, ...unknowns]: number[]): Combination => ({
    unknowns,
    past: [first],
  });
  const rule = (start: number, end: number): TimePoint[] =>
    timeRule(start, end, order + 2, subintervals);
  return {
    order,
    memory: 1,
    undamped: true,
    plan(times, index) {
      const [start, end, next] = times.slice(index, index + 3);
      const step = end - start;
      // The end value enters the next slab's integrals, so it must cover that slab's domain.
      const reach = next === undefined ? [] : [...rule(end, next).map(({ time }) => time), next];
      if (index === 0) return { ...startUp.plan(times, index), reach };
      return {
        stages: rule(start, end).map(({ fraction, time, weight }) => ({
          time,
          test: scaled(test(fraction), weight),
          value: combination(trial(fraction)),
          rate: combination(scaled(trial(fraction, 1), 1 / step)),
        })),
        reach: [start, ...reach],
        nodes: lobattoNodes(order, start, end).slice(1),
        solution: (time) => combination(trial((time - start) / step)),
      };
    },
  };
}
