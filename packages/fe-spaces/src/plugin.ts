import { defineEntry, definePlugin, type Plugin } from '@slabwise/core';
import { continuousSpace, HIGHEST_ORDER } from './continuous-space.js';

export const spacesPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'fe-spaces',
  spaces: {
    continuous: /* @__PURE__ */ defineEntry({
      summary: 'Continuous Lagrange elements',
      options: ({ z }) =>
        z.strictObject({
          order: z.int().min(1).max(HIGHEST_ORDER).optional().describe('The polynomial degree (1)'),
        }),
      create: continuousSpace,
    }),
  },
});
