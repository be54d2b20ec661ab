import type { Formula, Shape, Solid } from '@slabwise/core';
import { refusal, vector, type State } from './parameters.js';
import { planeThrough } from './plane.js';
import { createShape, type Nameable } from './shape.js';

export interface HalfspaceOptions extends Nameable {
  /** Any point of the boundary. */
  readonly point: readonly Formula[];
  /** Points out of it, and may have any length but 0. */
  readonly normal: readonly Formula[];
}

/** All that lies on one side of a line or a plane. */
export function halfspace(options: HalfspaceOptions): Shape {
  const point = vector('halfspace', ['point'], options.point);
  const dimension = options.point.length;
  const normal = vector('halfspace', ['normal'], options.normal, dimension);
  checkNormal(normal.fixed);
  return createShape({
    kind: 'halfspace',
    name: options.name,
    moving: point.moving || normal.moving,
    dimension,
    build(time = 0): Solid {
      const [anchor, outward] = [point.at(time), normal.at(time)];
      checkNormal(outward, time);
      return planeThrough(anchor.values, outward.values, anchor.rates, outward.rates);
    },
  });
}

function checkNormal(normal: State, time?: number): void {
  if (normal.values.some((component) => component !== 0)) return;
  const message = 'the normal is zero. Give a direction that points out of the half-space.';
  throw refusal('halfspace', ['normal'], message, time);
}
