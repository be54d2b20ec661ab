import {
  formatPoint,
  inputError,
  type Formula,
  type Point,
  type Region,
  type Shape,
  type Solid,
} from '@slabwise/core';
import { writeCentre } from '../mean-value.js';
import { checkLength, parameter, refusal, type State } from '../parameters.js';
import { planeThrough } from '../plane.js';
import { createShape, EMPTY, type Nameable } from '../shape.js';
import { clip, partition, type Fragment } from './partition.js';
import { Ring } from './ring.js';

export interface PolygonOptions extends Nameable {
  /** The vertices in order, either way round. The first need not be repeated at the end. */
  readonly points: readonly (readonly Formula[])[];
}

/** Relative to the largest coordinate: how far round-off may put a point from its line. */
const ON_LINE = 2 ** -47;
/** Relative to the largest coordinate: points closer than this are one. */
const SAME_POINT = 2 ** -40;

/** A polygon, convex or not, that does not meet itself. With all points on a line it is empty. */
export function polygon({ points, name }: PolygonOptions): Shape {
  if (!Array.isArray(points) || points.length < 3) {
    throw inputError('a polygon needs a list of 3 or more points.', { path: ['points'] });
  }
  points.forEach((point, index) => checkLength(point, ['points', index], 2));
  const coordinates = parameter('polygon', points.flat(), (i) => ['points', i >> 1, i & 1]);
  return createShape({
    kind: 'polygon',
    name,
    moving: coordinates.moving,
    dimension: 2,
    build: (time) => polygonSolid(coordinates.at(time ?? 0), time),
  });
}

function polygonSolid(state: State, time?: number): Solid {
  const { values } = state;
  const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [tolerance, margin] = [ON_LINE * size, SAME_POINT * size];
  const vertexToPoint = distinctPoints(values, margin);
  if (vertexToPoint.length < 3) return EMPTY;
  vertexToPoint.push(vertexToPoint[0]);
  const ring = new Ring(
    Float64Array.from(vertexToPoint, (point) => values[2 * point]),
    Float64Array.from(vertexToPoint, (point) => values[2 * point + 1]),
  );
  if (ring.isFlat(margin)) return EMPTY;
  const contact = ring.findContact(tolerance);
  if (contact) {
    const [a, b] = contact.map(
      (edge) => `points[${vertexToPoint[edge]}] = ${formatPoint([ring.x[edge], ring.y[edge]])}`,
    );
    const message = `the polygon crosses or touches itself, where the edge from ${a} meets the edge from ${b}. List the points in order around it, or build it with union and difference.`;
    throw refusal('polygon', ['points'], message, time);
  }

  const orientation = Math.sign(ring.signedArea());
  const edges: Fragment[] = [];
  const centre = new Float64Array(2);
  return {
    localise(lower: Point, upper: Point): Region {
      const near = ring.edgesNear(
        lower[0] - margin,
        lower[1] - margin,
        upper[0] + margin,
        upper[1] + margin,
      );
      const fragments: Fragment[] = [];
      for (const edge of near) {
        edges[edge] ??= wholeEdge(state, vertexToPoint[edge], vertexToPoint[edge + 1], orientation);
        const fragment = clip(edges[edge], lower, upper, margin, tolerance);
        if (fragment) fragments.push(fragment);
      }
      if (fragments.length > 0) return partition(fragments, lower, upper, tolerance);
      return ring.encloses(writeCentre(lower, upper, centre));
    },
  };
}

/** The points that differ from the one before, going round. */
function distinctPoints(values: Float64Array, tolerance: number): number[] {
  const coincide = (a: number, b: number): boolean =>
    Math.hypot(values[2 * a] - values[2 * b], values[2 * a + 1] - values[2 * b + 1]) <= tolerance;
  const kept = [0];
  for (let point = 1; 2 * point < values.length; point++) {
    if (!coincide(point, kept[kept.length - 1])) kept.push(point);
  }
  while (kept.length > 1 && coincide(0, kept[kept.length - 1])) kept.pop();
  return kept;
}

function wholeEdge(
  { values, rates }: State,
  from: number,
  to: number,
  orientation: number,
): Fragment {
  const pair = (list: Float64Array, i: number): [number, number] => [list[2 * i], list[2 * i + 1]];
  const outward = (list: Float64Array): Point => [
    orientation * (list[2 * to + 1] - list[2 * from + 1]),
    orientation * (list[2 * from] - list[2 * to]),
  ];
  const start = pair(values, from);
  const plane = planeThrough(start, outward(values), pair(rates, from), outward(rates));
  return { plane, start, end: pair(values, to) };
}
