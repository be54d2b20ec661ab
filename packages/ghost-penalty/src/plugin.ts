import {
  defineEntry,
  definePlugin,
  type Entry,
  type Plugin,
  type Stabilisation,
} from '@slabwise/core';
import { bulkGhostPenalty } from './bulk.js';
import { faceGhostPenalty } from './face.js';
import type { GhostPenaltyOptions } from './ghost-penalty.js';
import { noStabilisation } from './none.js';
import { weakGhostPenalty } from './weak.js';

function penaltyEntry(
  summary: string,
  gamma: number,
  create: (options: GhostPenaltyOptions) => Stabilisation,
): Entry<Stabilisation, GhostPenaltyOptions> {
  return defineEntry({
    summary,
    options: ({ z, number }) =>
      z.strictObject({
        gamma: number().optional().describe(`The strength of the penalty (${gamma})`),
        threshold: number().optional().describe('The share of its cell that needs no penalty (1)'),
      }),
    create,
  });
}

export const ghostPenaltyPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'ghost-penalty',
  stabilisations: {
    weak: /* @__PURE__ */ penaltyEntry(
      'Penalises the distance from the aggregated space',
      10,
      weakGhostPenalty,
    ),
    bulk: /* @__PURE__ */ penaltyEntry(
      'Penalises the distance from one polynomial per aggregate',
      10,
      bulkGhostPenalty,
    ),
    face: /* @__PURE__ */ penaltyEntry(
      'Penalises jumps of normal derivatives near the boundary',
      0.1,
      faceGhostPenalty,
    ),
    none: { summary: 'No stabilisation, for comparison only', create: noStabilisation },
  },
});
