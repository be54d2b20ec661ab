import {
  defineEntry,
  definePlugin,
  type Entry,
  type Plugin,
  type TimeScheme,
} from '@slabwise/core';
import { bdf } from './bdf.js';
import { cg } from './cg.js';
import { dg } from './dg.js';
import type { SchemeOptions } from './scheme-options.js';

function galerkinEntry(
  summary: string,
  create: (options: SchemeOptions) => TimeScheme,
): Entry<TimeScheme, SchemeOptions> {
  return defineEntry({
    summary,
    options: ({ z }) =>
      z.strictObject({
        order: z.int().optional().describe('The polynomial degree in time (1)'),
        subintervals: z.int().optional().describe('Gauss rules per slab (1)'),
      }),
    create,
  });
}

export const timeSchemesPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'time-schemes',
  timeSchemes: {
    dg: /* @__PURE__ */ galerkinEntry('Discontinuous Galerkin on space-time slabs', dg),
    cg: /* @__PURE__ */ galerkinEntry('Continuous Petrov-Galerkin on space-time slabs', cg),
    bdf: /* @__PURE__ */ defineEntry({
      summary: 'Backward differences on an extended strip',
      options: ({ z }) => z.strictObject({ order: z.int().optional().describe('1, 2 or 3 (1)') }),
      create: bdf,
    }),
  },
});
