import { defineEntry, definePlugin, type Entry, type Plugin, type Shape } from '@slabwise/core';
import { ball } from './ball.js';
import { complement, difference, intersection, union } from './boolean.js';
import { box } from './box.js';
import { halfspace } from './halfspace.js';
import { levelSet } from './level-set/level-set.js';
import { move } from './move.js';
import { polygon } from './polygon/polygon.js';

function listEntry(summary: string, create: (shapes: Shape[]) => Shape): Entry<Shape, Shape[]> {
  return {
    summary,
    options: (kit) => kit.z.array(kit.shape()).describe('A list of shapes'),
    create,
  };
}

function shapeEntries(): Plugin['shapes'] {
  return {
    ball: defineEntry({
      summary: 'A disc or a solid sphere',
      options: (kit) =>
        kit.z.strictObject({
          center: kit.vector('time').describe('The centre'),
          radius: kit.formula('time').describe('The radius; with 0 the ball is empty'),
        }),
      create: ball,
    }),
    box: defineEntry({
      summary: 'A box along the axes',
      options: (kit) =>
        kit.z.strictObject({
          min: kit.vector('time').describe('The lower corner'),
          max: kit.vector('time').describe('The upper corner'),
        }),
      create: box,
    }),
    halfspace: defineEntry({
      summary: 'One side of a line or a plane',
      options: (kit) =>
        kit.z.strictObject({
          point: kit.vector('time').describe('Any point of the boundary'),
          normal: kit.vector('time').describe('A direction that points out of it'),
        }),
      create: halfspace,
    }),
    polygon: defineEntry({
      summary: 'A polygon in 2D, convex or not',
      options: (kit) =>
        kit.z.strictObject({
          points: kit.z
            .array(kit.vector('time'))
            .describe('The vertices in order, either way round'),
        }),
      create: polygon,
    }),
    levelset: defineEntry({
      summary: 'The points where a function is negative',
      options: (kit) =>
        kit.z.strictObject({
          function: kit.formula().describe('Negative inside; it need not be a distance'),
          resolution: kit
            .number()
            .optional()
            .describe(
              'For a JavaScript function, the size of its smallest feature (the cell size)',
            ),
        }),
      create: levelSet,
    }),
    union: listEntry('The points in any of the shapes', union),
    intersection: listEntry('The points in all of the shapes', intersection),
    difference: listEntry('The first shape without the others', difference),
    complement: defineEntry({
      summary: 'The points outside a shape',
      options: (kit) => kit.shape().describe('A shape'),
      create: complement,
    }),
    move: defineEntry({
      summary: 'A shape, rotated and then translated',
      options: (kit) =>
        kit.z.strictObject({
          shape: kit.shape().describe('The shape before the motion'),
          rotate: kit.z
            .strictObject({
              angle: kit.formula('time').describe('In radians, anticlockwise'),
              about: kit
                .vector('time')
                .optional()
                .describe('The point that stays put (the origin)'),
              axis: kit.vector('time').optional().describe('The direction of the axis, in 3D'),
            })
            .optional()
            .describe('A rotation'),
          translate: kit.vector('time').optional().describe('A shift, made after the rotation'),
        }),
      create: move,
    }),
  };
}

/** The built-in shapes, under the names that problem files use. */
export const geometryPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'geometry',
  shapes: /* @__PURE__ */ shapeEntries(),
});
