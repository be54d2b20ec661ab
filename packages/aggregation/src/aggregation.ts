import { defineEntry, definePlugin, type Plugin, type Stabilisation } from '@slabwise/core';
import { aggregator, type AggregationOptions } from './aggregator.js';
import { extension } from './extension.js';

/** Removes the unknowns of cut cells, by extrapolating from whole ones. */
export function aggregation(options?: AggregationOptions): Stabilisation {
  const aggregate = aggregator(options);
  return {
    stabilise(input) {
      const aggregates = aggregate(input);
      return {
        constraints: extension(input.space, aggregates),
        pieceToRoot: aggregates.pieceToRoot,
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
