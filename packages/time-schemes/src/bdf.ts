import type { Combination, TimeScheme } from '@slabwise/core';
import { dg } from './dg.js';
import { checkWholeNumber, type SchemeOptions } from './scheme-options.js';
import { lagrangeBasis, scaled } from './time-basis.js';

const HIGHEST_ORDER = 3;

/**
 * Backward differences of order k at fixed points, on steps of any lengths. Each level covers the
 * domains of the k steps that use it (Lehrenfeld and Olshanskii's strip). The first k slabs are dg
 * ones of degree k - 1, which keeps the order and needs initial data only on the initial domain.
 */
export function bdf({ order = 1 }: Pick<SchemeOptions, 'order'> = {}): TimeScheme {
  checkWholeNumber('order', order, 1, HIGHEST_ORDER);
  const startUp = dg({ order: order - 1 });
  const combination = ([latest, ...past]: number[]): Combination => ({ unknowns: [latest], past });
  return {
    order,
    memory: order,
    eulerian: true,
    plan(times, index) {
      const [start, end] = [times[index], times[index + 1]];
      const reach = [start, ...times.slice(index + 2, index + 2 + order)];
      if (index < order) return { ...startUp.plan(times, index), reach };

      const levels = times.slice(index + 1 - order, index + 2).toReversed();
      const span = end - levels[order];
      const fraction = (time: number): number => (time - levels[order]) / span;
      const basis = lagrangeBasis(levels.map(fraction));
      return {
        stages: [
          {
            time: end,
            test: [end - start],
            value: { unknowns: [1] },
            rate: combination(scaled(basis(1, 1), 1 / span)),
          },
        ],
        reach,
        nodes: [end],
        solution: (time) => combination(basis(fraction(time))),
      };
    },
  };
}
