import type { Point } from '@slabwise/core';
import { distanceAbove } from '../polytopes/polytope.js';
import type { Fragment } from '../sweep/columns.js';
import { signAt, SurfaceField, type Field } from '../sweep/fields.js';
import { LIVE, partition, type Piece } from '../sweep/partition.js';
import type { Work } from '../sweep/work.js';
import { flankOf, isClearBetween } from './flanks.js';
import type { Leaf } from './leaves.js';
import { holds } from './regions.js';

/** A piece of a leaf that is swept in one direction. */
export interface Room {
  readonly leaf: Leaf;
  readonly piece: Piece;
  readonly fields: readonly Field[];
  readonly zones: Zone[];
  readonly flankAt: (point: Point) => string;
}

/** The points of a room and of the domain that have the same signs. They count as connected. */
export interface Zone {
  readonly signs: readonly number[];
  /** Tells apart the two sides of a wall that the room does not resolve. */
  readonly flank: string;
  /** One of its points. */
  readonly anchor: Point;
  readonly fragments: Fragment[];
  /** Leads to the zone that stands for all that are joined to this one. */
  link?: Zone;
  /** The number of its part, or -1 if that has no volume. */
  part: number;
}

const oneFlank = (): string => '';

export function roomsOf(leaf: Leaf, work: Work): Room[] {
  const { polytope, surfaces } = leaf;
  const fields = surfaces.map((each) => new SurfaceField(each, polytope.dimension, work.tolerance));
  return partition(polytope, fields, work).map((piece) => {
    const live = surfaces.filter((_, index) => piece.signs[index] === LIVE);
    const flankAt = piece.direction.monotone ? oneFlank : flankOf(piece.polytope, live);
    return { leaf, piece, fields, zones: [], flankAt };
  });
}

/** Whether the leaf's region of this index holds the points with these signs. */
export function isInside(leaf: Leaf, signs: readonly number[], region = 0): boolean {
  return holds(leaf.regions[region], (surface) => signs[leaf.surfaces.indexOf(surface)] < 0);
}

function sameSigns(a: readonly number[], b: readonly number[]): boolean {
  return a.every((sign, index) => sign < 0 === b[index] < 0);
}

export function pointOf(
  { points, weights }: Pick<Fragment, 'points' | 'weights'>,
  index = weights.length >> 1,
): Float64Array {
  const dimension = points.length / weights.length;
  return new Float64Array(points.slice(index * dimension, (index + 1) * dimension));
}

function nearestZone(room: Room, candidates: Zone[], point: Point): Zone | undefined {
  if (candidates.length < 2) return candidates[0];
  const flank = room.flankAt(point);
  return candidates.find((zone) => zone.flank === flank) ?? candidates[0];
}

export function findZone(room: Room, signs: readonly number[], point: Point): Zone | undefined {
  return nearestZone(
    room,
    room.zones.filter((zone) => sameSigns(zone.signs, signs)),
    point,
  );
}

/** The zone with exactly these signs and this point's flank. It is added if it is new. */
export function claimZone(room: Room, signs: readonly number[], point: Point): Zone {
  const flank = room.flankAt(point);
  let zone = room.zones.find((each) => each.flank === flank && sameSigns(each.signs, signs));
  if (!zone)
    room.zones.push(
      (zone = { signs, flank, anchor: point, fragments: [], link: undefined, part: -1 }),
    );
  return zone;
}

export function leaderOf(zone: Zone): Zone {
  let leader = zone;
  while (leader.link) leader = leader.link;
  if (leader !== zone) zone.link = leader;
  return leader;
}

export function join(first: Zone, second: Zone): void {
  const [kept, merged] = [leaderOf(first), leaderOf(second)];
  if (kept !== merged) merged.link = kept;
}

/** Joins the flanks of a ridge that turns out to be no wall. */
export function joinOpenFlanks({ zones, fields }: Room, work: Work): void {
  for (const [index, zone] of zones.entries()) {
    for (const other of zones.slice(0, index)) {
      if (!sameSigns(zone.signs, other.signs) || leaderOf(zone) === leaderOf(other)) continue;
      const [from, to] = [Float64Array.from(zone.anchor), Float64Array.from(other.anchor)];
      if (isClearBetween(fields, from, to, work)) join(zone, other);
    }
  }
}

/** The part whose closure holds a point, or -1. */
export function partAmong(rooms: readonly Room[], at: Point, slack: number): number {
  const point = Float64Array.from(rooms[0].piece.polytope.vertices[0].point, (_, axis) => at[axis]);
  for (const room of rooms) {
    if (room.piece.polytope.facets.some((facet) => distanceAbove(facet, point) > slack)) continue;
    const signs = room.fields.map((field) => signAt(field, point));
    const candidates = room.zones.filter(
      (zone) => zone.part >= 0 && signs.every((sign, index) => sign * zone.signs[index] >= 0),
    );
    const zone = nearestZone(room, candidates, point);
    if (zone) return zone.part;
  }
  return -1;
}
