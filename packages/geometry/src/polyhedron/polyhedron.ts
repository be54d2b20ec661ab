import { inputError, type Point, type Region, type Shape, type Solid } from '@slabwise/core';
import { boxWalls, DeferredRegion, type Wall } from '../deferred.js';
import { dot, fixedPlane, type Plane } from '../plane.js';
import { createShape, type Nameable } from '../shape.js';
import { Interior } from './interior.js';
import { partition } from './partition.js';
import { clipToWalls, cross } from './rings.js';
import { findShells } from './shells.js';
import { fragmentOf, type Fragment, type Tolerances } from './splits.js';
import { TriangleTree } from './triangle-tree.js';
import { weld } from './weld.js';

export interface PolyhedronOptions extends Nameable {
  /** Nine numbers a triangle: x, y and z of each corner, either way round. */
  readonly triangles: ArrayLike<number>;
}

interface Lengths {
  /** The largest coordinate. */
  readonly size: number;
  /** The size, but no more than `FARTHEST_SCALE` times the surface's extent. */
  readonly scale: number;
}

const MOST_TRIANGLES = 2_000_000;
const LENGTH_RANGE = 1e50;
const FARTHEST_SCALE = 256;
/** Relative to the size. The other tolerances are relative to the scale. */
const ROUND_OFF = 2 ** -48;
/**
 * Triangles this close to one plane share it. Where two planes differ by less, round-off would
 * decide over much of a cell which of them is on top.
 */
const COPLANAR = 2 ** -36;
/** Boxes grow by this much, so that a triangle that only touches one still has some width in it. */
const MARGIN = 2 ** -22;

/** The solid within a closed surface of triangles. It may have several parts, and cavities. */
export function polyhedron({ triangles, name }: PolyhedronOptions): Shape {
  const lengths = checkTriangles(triangles);
  const solid = new Polyhedron(Float64Array.from(triangles), lengths);
  return createShape({ kind: 'surface', name, moving: false, dimension: 3, build: () => solid });
}

class Polyhedron implements Solid {
  private readonly coordinates: Float64Array;
  private readonly tree: TriangleTree;
  private readonly interior: Interior;
  /** Made on demand. Null for a triangle that has no area. */
  private readonly triangleToFragment: (Fragment | null | undefined)[];
  private readonly tolerances: Tolerances;
  private readonly margin: number;

  constructor(listed: Float64Array, { size, scale }: Lengths) {
    this.tolerances = {
      roundOff: ROUND_OFF * size,
      coplanar: Math.max(ROUND_OFF * size, COPLANAR * scale),
    };
    this.margin = MARGIN * scale;
    const welded = weld(listed, scale);
    const shells = findShells(welded);
    const { corners, count } = welded.topology;
    this.coordinates = new Float64Array(9 * count).map(
      (_, at) => welded.points[3 * corners[Math.floor(at / 3)] + (at % 3)],
    );
    this.triangleToFragment = Array.from({ length: count });
    const kept = shells.shells.flatMap(({ triangles }) => triangles);
    if (!kept.some((triangle) => this.whole(triangle))) {
      throw inputError('no triangle has any area, so the surface encloses nothing.');
    }
    this.tree = new TriangleTree(this.coordinates, kept, this.margin);
    this.interior = new Interior(this.tree, this.coordinates, shells, (triangle) => {
      const whole = this.whole(triangle);
      if (!whole) return [];
      const { normal } = whole.plane.plane;
      return [-this.margin, this.margin].map((step) =>
        Array.from(whole.middle, (x, axis) => x + step * normal[axis]),
      );
    });
  }

  localise(from: Point, to: Point): Region {
    const lower = [from[0], from[1], from[2]];
    const upper = [to[0], to[1], to[2]];
    const walls = this.grown(boxWalls(lower, upper));
    if (!this.tree.some(lower, upper, (triangle) => this.clip(triangle, walls) !== undefined)) {
      return this.holdsCentre(lower, upper);
    }
    return new DeferredRegion((further) =>
      this.partition(lower, upper, [...this.grown(further), ...walls]),
    );
  }

  private partition(lower: number[], upper: number[], walls: Wall[]): Region {
    const {
      tolerances: { roundOff, coplanar },
      margin,
      interior,
    } = this;
    const fragments: Fragment[] = [];
    this.tree.some(lower, upper, (triangle) => {
      const fragment = this.clip(triangle, walls);
      if (fragment) fragments.push(fragment);
      return false;
    });
    if (fragments.length === 0) return this.holdsCentre(lower, upper);
    const diameter = Math.hypot(...upper.map((high, axis) => high - lower[axis] + 2 * margin));
    const holds = (point: Point): boolean => interior.holds(point);
    const bounds = walls.map(({ normal, offset }) => ({ normal, offset, blur: 0 }));
    return partition(fragments, bounds, { lower, upper, diameter, roundOff, coplanar, holds });
  }

  private holdsCentre(lower: number[], upper: number[]): boolean {
    return this.interior.holds(lower.map((low, axis) => (low + upper[axis]) / 2));
  }

  private grown(walls: readonly Wall[]): Wall[] {
    return walls.map(({ normal, offset }) => ({ normal, offset: offset + this.margin }));
  }

  private clip(triangle: number, walls: readonly Wall[]): Fragment | undefined {
    const whole = this.whole(triangle);
    const ring = whole && clipToWalls(whole.ring, walls);
    if (!ring) return undefined;
    return ring === whole.ring ? whole : fragmentOf(whole.plane, whole.ring, ring);
  }

  private whole(triangle: number): Fragment | null {
    let fragment = this.triangleToFragment[triangle];
    if (fragment === undefined) {
      // Spreading would box each number.
      const ring: number[] = [];
      for (let k = 0; k < 9; k++) ring.push(this.coordinates[9 * triangle + k]);
      const plane = planeOf(ring, this.tolerances.roundOff);
      fragment = this.triangleToFragment[triangle] = plane ? fragmentOf(plane, ring, ring) : null;
    }
    return fragment;
  }
}

/** None for a triangle that is narrower than the tolerance. */
function planeOf(ring: readonly number[], tolerance: number): Plane | undefined {
  const edges = [0, 3, 6].map((at) => {
    const next = (at + 3) % 9;
    return [ring[next] - ring[at], ring[next + 1] - ring[at + 1], ring[next + 2] - ring[at + 2]];
  });
  const longest = edges.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  const across = edges[longest === edges[0] ? 1 : 0];
  // With the part along the longest edge taken out first, even a needle lies in its plane.
  const share = dot(across, longest) / dot(longest, longest);
  for (let axis = 0; axis < 3; axis++) across[axis] -= share * longest[axis];
  if (!(dot(across, across) > tolerance * tolerance)) return undefined;
  const direction = cross(longest, across);
  const length = Math.sqrt(dot(direction, direction));
  const normal = new Float64Array(3);
  for (let axis = 0; axis < 3; axis++) normal[axis] = direction[axis] / length;
  return fixedPlane(normal, dot(normal, ring));
}

function checkTriangles(triangles: ArrayLike<number>): Lengths {
  const path = ['triangles'];
  if (!(triangles?.length > 0 && triangles.length % 9 === 0)) {
    throw inputError('give one flat list, with nine numbers for each triangle.', { path });
  }
  if (triangles.length > 9 * MOST_TRIANGLES) {
    const message = `${triangles.length / 9} triangles are more than the limit of ${MOST_TRIANGLES}. Export a coarser surface.`;
    throw inputError(message, { path });
  }
  let [size, extent] = [0, 0];
  for (let at = 0; at < triangles.length; at++) {
    if (!Number.isFinite(triangles[at])) {
      throw inputError('give a finite number.', { path: [...path, at] });
    }
    size = Math.max(size, Math.abs(triangles[at]));
    extent = Math.max(extent, Math.abs(triangles[at] - triangles[at % 3]));
  }
  if (size > LENGTH_RANGE || extent < 1 / LENGTH_RANGE) {
    throw inputError("the surface's size must lie between 1e-50 and 1e50.", { path });
  }
  return { size, scale: Math.min(size, FARTHEST_SCALE * extent) };
}
