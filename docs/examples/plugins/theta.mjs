/** @import { TimeScheme } from '@slabwise/core' */
import { defineEntry, definePlugin, inputError } from '@slabwise/core';

/**
 * The theta scheme in its one-leg form: the equation holds at t + theta tau, for the line from the
 * last level to the new one. Theta = 1 is backward Euler, and 1/2 is the implicit midpoint rule.
 * The first `damping` slabs use backward Euler, which smooths rough initial data.
 * @returns {TimeScheme}
 */
export function thetaScheme({ theta = 0.5, damping = 2 } = {}) {
  if (!(theta >= 0.5 && theta <= 1))
    throw inputError('theta must be from 0.5 to 1, or stiff modes grow.', { path: ['theta'] });
  return {
    order: 1,
    memory: 1,
    plan(times, index) {
      /** @param {number} slab */
      const stageTime = (slab) => {
        const share = slab < damping ? 1 : theta;
        return (1 - share) * times[slab] + share * times[slab + 1];
      };
      const [start, end] = [times[index], times[index + 1]];
      const step = end - start;
      /** @param {number} time */
      const line = (time) => ({ unknowns: [(time - start) / step], past: [(end - time) / step] });
      const time = stageTime(index);
      const isLast = index + 2 === times.length;
      return {
        stages: [
          {
            time,
            test: [step],
            value: line(time),
            rate: { unknowns: [1 / step], past: [-1 / step] },
          },
        ],
        // The new level is drawn back to the slab's start, and the next slab uses it throughout.
        reach: isLast ? [start] : [start, stageTime(index + 1), times[index + 2]],
        solution: line,
      };
    },
  };
}

export default definePlugin({
  name: 'theta',
  timeSchemes: {
    theta: defineEntry({
      summary: 'The one-leg theta scheme',
      options: ({ z, number }) =>
        z.strictObject({
          theta: number().optional().describe('From 0.5, of order 2, to 1, of order 1 (0.5)'),
          damping: z.int().min(0).optional().describe('Backward Euler slabs at the start (2)'),
        }),
      create: thetaScheme,
    }),
  },
});
