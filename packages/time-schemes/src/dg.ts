import type { Stage, TimeScheme } from '@slabwise/core';
import {
  checkWholeNumber,
  HIGHEST_ORDER,
  MOST_SUBINTERVALS,
  type SchemeOptions,
} from './scheme-options.js';
import { lobattoBasis, lobattoNodes, scaled } from './time-basis.js';
import { timeRule } from './time-rule.js';

/**
 * Discontinuous Galerkin in time, with P_q on each slab. The time derivative is not integrated by
 * parts, so the scheme is consistent at every one of its q + 2 Gauss points.
 */
export function dg({ order = 1, subintervals = 1 }: SchemeOptions = {}): TimeScheme {
  checkWholeNumber('order', order, 0, HIGHEST_ORDER);
  checkWholeNumber('subintervals', subintervals, 1, MOST_SUBINTERVALS);
  const basis = lobattoBasis(order);
  return {
    order,
    memory: 1,
    plan(times, index) {
      const [start, end] = [times[index], times[index + 1]];
      const step = end - start;
      const jump: Stage = {
        time: start,
        test: basis(0),
        value: { unknowns: basis(0) },
        rate: { unknowns: basis(0), past: [-1] },
        rateOnly: true,
      };
      const within = timeRule(start, end, order + 2, subintervals).map(
        ({ fraction, time, weight }) => ({
          time,
          test: scaled(basis(fraction), weight),
          value: { unknowns: basis(fraction) },
          rate: { unknowns: scaled(basis(fraction, 1), 1 / step) },
        }),
      );
      return {
        stages: [jump, ...within],
        nodes: lobattoNodes(order, start, end),
        solution: (time) => ({ unknowns: basis((time - start) / step) }),
      };
    },
  };
}
