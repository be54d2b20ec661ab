import { defineEntry, definePlugin, type Plugin } from '@slabwise/core';
import { dg } from './dg.js';

export const timeSchemesPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'time-schemes',
  timeSchemes: {
    dg: /* @__PURE__ */ defineEntry({
      summary: 'Discontinuous Galerkin on space-time slabs',
      options: ({ z }) =>
        z.strictObject({
          order: z.int().optional().describe('The polynomial degree, from 0 (1)'),
          subintervals: z.int().optional().describe('Gauss rules per slab (1)'),
        }),
      create: dg,
    }),
  },
});
