import { formatNumber, type Formula, type Shape, type Solid } from '@slabwise/core';
import { refusal, slack, vector, type State } from './parameters.js';
import { Plane } from './plane.js';
import { joinSolids } from './region.js';
import { createShape, EMPTY, type Nameable } from './shape.js';

export interface BoxOptions extends Nameable {
  readonly min: readonly Formula[];
  readonly max: readonly Formula[];
}

/** A box along the axes. With a width of 0 it is empty. */
export function box(options: BoxOptions): Shape {
  const min = vector('box', ['min'], options.min);
  const dimension = options.min.length;
  const max = vector('box', ['max'], options.max, dimension);
  widths(min.fixed, max.fixed);
  return createShape({
    kind: 'box',
    name: options.name,
    moving: min.moving || max.moving,
    dimension,
    build(time = 0): Solid {
      const [from, to] = [min.at(time), max.at(time)];
      if (widths(from, to, time).includes(0)) return EMPTY;
      const faces = options.min.flatMap((_, axis) => [face(from, axis, -1), face(to, axis, 1)]);
      return joinSolids('intersection', faces);
    },
  });
}

/** Refuses a negative width, and rounds to 0 one that is only round-off. */
function widths(min: State, max: State, time?: number): Float64Array {
  return min.values.map((from, axis) => {
    const to = max.values[axis];
    const tolerance = slack(min, axis, time) + slack(max, axis, time);
    if (to - from < -tolerance) {
      const message = `max (${formatNumber(to)}) is less than min (${formatNumber(from)}) along ${'xyz'[axis]}. Put the lower corner in min.`;
      throw refusal('box', ['max', axis], message, time);
    }
    return to - from <= tolerance ? 0 : to - from;
  });
}

function face({ values, rates }: State, axis: number, side: 1 | -1): Plane {
  const normal = values.map((_, k) => (k === axis ? side : 0));
  return new Plane(normal, side * values[axis], () => -side * rates[axis]);
}
