import { inputError, type Point, type Region, type Shape, type Solid } from '@slabwise/core';
import { boxWalls, DeferredRegion, type Wall } from '../deferred.js';
import { createShape, type Nameable } from '../shape.js';
import { wholeFragments } from './faces.js';
import { Interior } from './interior.js';
import { partition } from './partition.js';
import { clipToWalls, middleOf } from './rings.js';
import { findShells } from './shells.js';
import { Fragment } from './splits.js';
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
/** Relative to the size. */
const ROUND_OFF = 2 ** -48;
/** Boxes grow by this share of the scale, so a triangle that only touches one has width in it. */
const MARGIN = 2 ** -22;

/** The solid within a closed surface of triangles. It may have several parts, and cavities. */
export function polyhedron({ triangles, name }: PolyhedronOptions): Shape {
  const lengths = checkTriangles(triangles);
  const solid = new Polyhedron(Float64Array.from(triangles), lengths);
  return createShape({ kind: 'surface', name, moving: false, dimension: 3, build: () => solid });
}

class Polyhedron implements Solid {
  private readonly tree: TriangleTree;
  private readonly interior: Interior;
  /** None for a triangle that has no area. */
  private readonly triangleToFragment: (Fragment | undefined)[];
  private readonly roundOff: number;
  private readonly coplanar: number;
  private readonly margin: number;

  constructor(listed: Float64Array, { size, scale }: Lengths) {
    this.roundOff = ROUND_OFF * size;
    this.margin = MARGIN * scale;
    const welded = weld(listed, scale);
    const shells = findShells(welded);
    const { corners, count } = welded.topology;
    const coordinates = new Float64Array(9 * count).map(
      (_, at) => welded.points[3 * corners[Math.floor(at / 3)] + (at % 3)],
    );
    const { fragments, coplanar } = wholeFragments(welded, coordinates, this.roundOff, scale);
    this.triangleToFragment = fragments;
    this.coplanar = coplanar;
    const kept = shells.shells.flatMap(({ triangles }) => triangles);
    if (!kept.some((triangle) => fragments[triangle])) {
      throw inputError('no triangle has any area, so the surface encloses nothing.');
    }
    this.tree = new TriangleTree(coordinates, kept, this.margin);
    this.interior = new Interior(this.tree, coordinates, shells, (triangle) => {
      const whole = this.triangleToFragment[triangle];
      if (!whole) return [];
      const { normal } = whole.plane.plane;
      return [-this.margin, this.margin].map((step) =>
        Array.from(middleOf(whole.ring), (x, axis) => x + step * normal[axis]),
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
    const { roundOff, coplanar, margin, interior } = this;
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
    const whole = this.triangleToFragment[triangle];
    const ring = whole && clipToWalls(whole.ring, walls);
    if (!ring) return undefined;
    return ring === whole.ring ? whole : new Fragment(whole.plane, whole.ring, ring);
  }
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
