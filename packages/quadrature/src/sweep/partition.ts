import {
  boundingBox,
  innerPoint,
  snappedDistances,
  split,
  straddles,
  type Box,
  type Polytope,
} from '../polytopes/polytope.js';
import { bisectionAxis, monotoneDirection, searchDirection, type Direction } from './direction.js';
import { boundsOver, signAt, type Field } from './fields.js';
import { takeLabel, type Work } from './work.js';

/** In place of a sign: the field may change sign on the piece. */
export const LIVE = 2;

export interface Piece {
  readonly polytope: Polytope;
  /** For each field -1, 1, `LIVE`, or 0 if it vanishes all over. */
  readonly signs: readonly number[];
  readonly direction: Direction;
}

interface Branch {
  readonly polytope: Polytope;
  readonly box: Box;
  readonly signs: number[];
  readonly bounds: readonly Float64Array[];
  direction?: Direction;
  halves?: Branch[];
}

/**
 * By dimension, how many boxes may be unresolved at once. Near a point they stay few however deep
 * the bisection goes. Along a kink or a thin wall they multiply, and more of them would not help.
 */
const MOST_OPEN_BOXES = [0, 0, 64, 400];
const MOST_OPEN_BOXES_WHEN_STRAINED = 2;
const MOST_ROUNDS = 80;
/** Off centre, so that a new facet is unlikely to lie on a surface or to touch one. */
export const BISECTION_SHARE = 0.4871;
const VANISHING_SAMPLES = 4;

/** Bisects a polytope, breadth first, until on each piece the fields share a monotone direction. */
export function partition(polytope: Polytope, fields: readonly Field[], work: Work): Piece[] {
  const signs = fields.map((field) => (vanishes(field, polytope) ? 0 : LIVE));
  const root = examine(polytope, fields, signs);
  const budget = work.strained
    ? MOST_OPEN_BOXES_WHEN_STRAINED
    : MOST_OPEN_BOXES[polytope.dimension];
  let open = root.direction ? [] : [root];
  for (let round = 0; open.length > 0; round++) {
    if (open.length > budget || round === MOST_ROUNDS) {
      work.strained = true;
      break;
    }
    open = open.flatMap((branch) => bisect(branch, fields, work)).filter((half) => !half.direction);
  }
  return piecesOf(root, fields);
}

export function vanishes(field: Field, { vertices }: Pick<Polytope, 'vertices'>): boolean {
  const onZero = (point: Float64Array): boolean => signAt(field, point) === 0;
  if (!vertices.every(({ point }) => onZero(new Float64Array(point)))) return false;
  for (let seed = 0; seed < VANISHING_SAMPLES; seed++) {
    if (!onZero(innerPoint(vertices, seed))) return false;
  }
  return true;
}

function examine(polytope: Polytope, fields: readonly Field[], known: readonly number[]): Branch {
  const box = boundingBox(polytope);
  const bounds: Float64Array[] = [];
  const signs = known.map((sign, index) => {
    if (sign !== LIVE) return sign;
    bounds[index] = boundsOver(fields[index], box);
    return signOver(fields[index], polytope, box, bounds[index]);
  });
  const branch: Branch = { polytope, box, signs, bounds };
  orient(branch, fields);
  return branch;
}

function liveOnly<Item>(items: readonly Item[], { signs }: Branch): Item[] {
  return items.filter((_, index) => signs[index] === LIVE);
}

function orient(branch: Branch, fields: readonly Field[]): void {
  const { polytope, box, bounds } = branch;
  const live = liveOnly(fields, branch);
  branch.direction =
    polytope.dimension === 1
      ? searchDirection(box, live)
      : monotoneDirection(polytope, box, live, liveOnly(bounds, branch));
}

/** The field's sign if it passes zero by no more than noise, by its bounds or the mean value form. */
function signOver(field: Field, { vertices }: Polytope, box: Box, bounds: Float64Array): number {
  if (bounds[0] > 0) return 1;
  if (bounds[1] < 0) return -1;
  const centre = box.lower.map((low, axis) => (low + box.upper[axis]) / 2);
  const value = field.value(centre);
  let least = Infinity;
  let most = -Infinity;
  for (const { point } of vertices) {
    let low = value;
    let high = value;
    for (let axis = 0; axis < point.length; axis++) {
      const shift = point[axis] - centre[axis];
      low += shift * bounds[2 * axis + (shift > 0 ? 2 : 3)];
      high += shift * bounds[2 * axis + (shift > 0 ? 3 : 2)];
    }
    least = Math.min(least, low);
    most = Math.max(most, high);
  }
  const below = -(least > bounds[0] ? least : bounds[0]);
  const above = most < bounds[1] ? most : bounds[1];
  const excess = Math.min(below, above);
  const isNoise = (point: ArrayLike<number>): boolean =>
    excess <= field.noise(new Float64Array(point)) / 2;
  if (excess <= 0 || (isNoise(centre) && vertices.every(({ point }) => isNoise(point)))) {
    return below <= above ? 1 : -1;
  }
  return LIVE;
}

function bisect(branch: Branch, fields: readonly Field[], work: Work): Branch[] {
  const { polytope, box, signs, bounds } = branch;
  const axis = bisectionAxis(box, liveOnly(fields, branch), liveOnly(bounds, branch));
  const extent = box.upper[axis] - box.lower[axis];
  const plane = {
    normal: Array.from(box.lower, (_, other) => (other === axis ? 1 : 0)),
    offset: box.lower[axis] + BISECTION_SHARE * extent,
  };
  const distances = snappedDistances(polytope, plane, work.roundOff);
  if (extent <= work.finest || !straddles(distances)) return [];
  const halves = split(polytope, plane, distances, takeLabel(work));
  return (branch.halves = halves.map((half) => examine(half, fields, signs)));
}

/** Undoes each bisection that only showed a field to keep its sign, as near a tangency. */
function piecesOf(branch: Branch, fields: readonly Field[]): Piece[] {
  const { polytope, box, signs, halves } = branch;
  if (halves) {
    const pieces = halves.flatMap((half) => piecesOf(half, fields));
    const before = liveOnly(signs, branch).length;
    halves[0].signs.forEach((sign, index) => {
      if (sign === halves[1].signs[index]) signs[index] = sign;
    });
    if (liveOnly(signs, branch).length < before) orient(branch, fields);
    if (!branch.direction) return pieces;
  }
  const direction = branch.direction ?? searchDirection(box, liveOnly(fields, branch));
  return [{ polytope, signs, direction }];
}
