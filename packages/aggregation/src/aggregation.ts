import {
  defineEntry,
  definePlugin,
  inputError,
  type Plugin,
  type Stabilisation,
} from '@slabwise/core';
import { aggregate } from './aggregates.js';
import { extension } from './extension.js';

export interface AggregationOptions {
  /** The paper's eta_0, in (0, 1]: the share of its cell that a root must always fill. */
  readonly threshold?: number;
}

/** Extrapolating over more links than this, per dimension, costs visible accuracy. */
const LONG_AGGREGATE = 3;

/** Removes the unknowns of cut cells, by extrapolating from whole ones. */
export function aggregation({ threshold = 1 }: AggregationOptions = {}): Stabilisation {
  if (!(threshold > 0 && threshold <= 1)) {
    throw inputError('the threshold must be above 0 and at most 1.', { path: ['threshold'] });
  }
  return {
    stabilise({ space, step, warn }) {
      const aggregates = aggregate(space.active, threshold);
      if (aggregates.longest > LONG_AGGREGATE * space.element.dimension) {
        const cure = Number.isFinite(step)
          ? 'Use more slabs if the boundary moves fast, or more cells if the domain is thin.'
          : 'Use more cells where the domain is thin.';
        warn(
          'long-aggregates',
          `an aggregate reaches ${aggregates.longest} cells from its root, which costs accuracy. ${cure}`,
        );
      }
      return {
        constraints: extension(space, aggregates),
        statistics: { longestAggregate: aggregates.longest },
      };
    },
  };
}

export const aggregationPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'aggregation',
  stabilisations: {
    aggregation: /* @__PURE__ */ defineEntry({
      summary: 'Extrapolates from whole cells into cut ones (AgFEM)',
      options: ({ z, number }) =>
        z.strictObject({
          threshold: number()
            .optional()
            .describe('The share of its cell that a root must fill (1)'),
        }),
      create: aggregation,
    }),
  },
});
