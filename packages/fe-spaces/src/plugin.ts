import {
  defineEntry,
  definePlugin,
  type Entry,
  type Plugin,
  type SpaceFamily,
} from '@slabwise/core';
import {
  continuousSpace,
  discontinuousSpace,
  HIGHEST_ORDER,
  type SpaceOptions,
} from './families.js';

function spaceEntry(
  summary: string,
  create: (options: SpaceOptions) => SpaceFamily,
): Entry<SpaceFamily, SpaceOptions> {
  return defineEntry({
    summary,
    options: ({ z }) =>
      z.strictObject({
        order: z.int().min(1).max(HIGHEST_ORDER).optional().describe('The polynomial degree (1)'),
      }),
    create,
  });
}

export const spacesPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'fe-spaces',
  spaces: {
    continuous: /* @__PURE__ */ spaceEntry('Continuous Lagrange elements', continuousSpace),
    discontinuous: /* @__PURE__ */ spaceEntry(
      'Lagrange elements coupled by face terms',
      discontinuousSpace,
    ),
  },
});
