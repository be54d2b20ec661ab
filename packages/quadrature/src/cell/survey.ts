import type { Mesh, Region } from '@slabwise/core';
import { gaussRule } from '../gauss.js';
import { FIRST_SPLIT_LABEL, type Polytope } from '../polytopes/polytope.js';
import type { Accuracy } from '../sweep/accuracy.js';
import { fill, pushPoint, type Column } from '../sweep/columns.js';
import { vanishes } from '../sweep/partition.js';
import { columnsOf } from '../sweep/sweep.js';
import { startWork, type Work } from '../sweep/work.js';
import { carrierAt, curvedStretch, flatStretch, type Stretch } from './boundaries.js';
import { cellAccuracy, cellPolytope } from './cell-geometry.js';
import { splitByPlanes, type Leaf } from './leaves.js';
import { namedRegions } from './regions.js';
import {
  claimZone,
  findZone,
  isInside,
  join,
  joinOpenFlanks,
  leaderOf,
  pointOf,
  roomsOf,
  type Room,
  type Zone,
} from './rooms.js';
import { facingPairs, seamsBetween, sidesOf, type Seam, type Side } from './seams.js';

/** What all cells of one cut have in common. */
export interface Setting {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly flatDegree: number;
  readonly tolerance: number;
}

/** Everything that was found in one cell, before it is gathered into parts. */
export interface Survey {
  readonly region: Region;
  readonly names: readonly string[];
  readonly accuracy: Accuracy;
  readonly work: Work;
  readonly rooms: readonly Room[];
  readonly boundaries: { zone: Zone; names: string[]; stretch: Stretch }[];
  /** No volume lies outside the domain. */
  full: boolean;
}

type View = readonly [leaf: Leaf, signs: readonly number[]];

/** Enough points to find out what touches what. */
export function probing(): Accuracy {
  return { nodes: gaussRule(2) };
}

export function surveyCell(setting: Setting, cell: number, region: Region): Survey {
  const { mesh, degree, flatDegree, tolerance } = setting;
  const work = startWork(tolerance, mesh.form(cell).size);
  const polytope = cellPolytope(mesh, cell);
  const { names, regions } = namedRegions(region);
  const { leaves, coveredFaces } = splitByPlanes(polytope, regions, work);
  const rooms = leaves.flatMap((leaf) => roomsOf(leaf, work));
  const accuracy = cellAccuracy(mesh, cell, flatDegree, degree);
  const survey: Survey = { region, names, accuracy, work, rooms, boundaries: [], full: true };
  for (const room of rooms) surveyRoom(survey, room);

  const labelToSides = sidesOf(rooms);
  for (const [label, sides] of labelToSides) {
    if (label >= FIRST_SPLIT_LABEL) {
      if (label % 2 === 0) surveySplit(survey, sides, labelToSides.get(label + 1) ?? []);
      continue;
    }
    const wallNames = mesh.neighbour(cell, label) < 0 ? mesh.wallNames(cell, label) : undefined;
    const pairs = coveredFaces.has(label)
      ? facingPairs(sides, sidesBeyond(polytope, regions, label, work), work)
      : sides.filter((side) => wallNames || liesOnSurface(side)).map((side) => [side, side]);
    for (const [inner, outer] of pairs) surveyFace(survey, inner, outer, wallNames);
  }
  return survey;
}

function surveyRoom(survey: Survey, room: Room): void {
  if (room.leaf.regions[0] === false) {
    survey.full = false;
    return;
  }
  for (const column of columnsOf(room.piece, room.fields, survey.accuracy, survey.work)) {
    const zones = column.signs.map((_, segment) => surveySegment(survey, room, column, segment));
    for (let level = 1; level < zones.length; level++) {
      const [below, above] = [zones[level - 1], zones[level]];
      if (below && above) join(below, above);
      else if (below || above)
        surveyLevel(survey, room, column, level, (below ?? above)!, below ? -1 : 1);
    }
  }
  joinOpenFlanks(room, survey.work);
}

function surveySegment(
  survey: Survey,
  room: Room,
  column: Column,
  segment: number,
): Zone | undefined {
  if (!isInside(room.leaf, column.signs[segment])) {
    survey.full = false;
    return undefined;
  }
  const fragment = fill(column, segment);
  const zone = claimZone(room, fragment.signs, pointOf(fragment));
  zone.fragments.push(fragment);
  if (!column.direction.monotone) {
    fragment.weights.forEach((_, at) =>
      join(zone, claimZone(room, fragment.signs, pointOf(fragment, at))),
    );
  }
  return zone;
}

function surveyLevel(
  survey: Survey,
  { leaf }: Room,
  column: Column,
  level: number,
  zone: Zone,
  side: number,
): void {
  const [below, above] = [column.signs[level - 1], column.signs[level]];
  const crossed = leaf.surfaces.filter((_, index) => below[index] !== above[index]);
  let [surface] = crossed;
  if (crossed.length > 1) {
    const point: number[] = [];
    pushPoint(column, 0, column.levels[level][0], point);
    const { axis, shear } = column.direction;
    const outward = point.map(
      (_, other) => -side * (other === axis ? 1 : (shear?.slant[other] ?? 0)),
    );
    const carrier = carrierAt(leaf.regions[0], point, outward, survey.work.tolerance);
    if (crossed.includes(carrier)) surface = carrier;
  }
  const names = namesBetween(survey, [leaf, below], [leaf, above]);
  survey.boundaries.push({ zone, names, stretch: curvedStretch(column, level, surface, side) });
}

/** Across a plane inside the cell, zones join, or there is boundary. */
function surveySplit(
  survey: Survey,
  inners: (Side & { room: Room })[],
  outers: (Side & { room: Room })[],
): void {
  for (const [inner, outer] of facingPairs(inners, outers, survey.work)) {
    if (inner.leaf.regions[0] === false && outer.leaf.regions[0] === false) continue;
    const bisected = inner.leaf === outer.leaf;
    if (bisected && !mayJoin(inner.room.zones, outer.room.zones)) continue;
    const joinsOnly =
      bisected || (inner.leaf.regions[0] === true && outer.leaf.regions[0] === true);
    for (const seam of seamsBetween(
      inner,
      outer,
      joinsOnly ? probing() : survey.accuracy,
      survey.work,
    )) {
      const views: View[] = [
        [inner.leaf, seam.innerSigns],
        [outer.leaf, seam.outerSigns],
      ];
      const [near, far] = [
        zoneAlong(inner, seam, seam.innerSigns),
        zoneAlong(outer, seam, seam.outerSigns),
      ];
      if (near && far) join(near, far);
      else if (near || far) {
        const stretch = movingStretch(survey, seam, near ? inner : outer);
        survey.boundaries.push({
          zone: (near ?? far)!,
          names: namesBetween(survey, views[0], views[1]),
          stretch,
        });
      }
    }
  }
}

function mayJoin(first: readonly Zone[], second: readonly Zone[]): boolean {
  return first.some((zone) => second.some((other) => leaderOf(zone) !== leaderOf(other)));
}

/** The cell on the domain's side owns the boundary on a face. */
function surveyFace(survey: Survey, inner: Side, outer: Side, wallNames?: readonly string[]): void {
  if (inner.leaf.regions[0] === false) return;
  for (const seam of seamsBetween(inner, outer, survey.accuracy, survey.work)) {
    if (!wallNames && isInside(outer.leaf, seam.outerSigns)) continue;
    const zone = zoneAlong(inner, seam, seam.innerSigns);
    if (!zone) continue;
    const own = namesBetween(survey, [inner.leaf, seam.innerSigns], [outer.leaf, seam.outerSigns]);
    const stretch = wallNames
      ? flatStretch(seam, Array.from(inner.facet.normal))
      : movingStretch(survey, seam, inner);
    survey.boundaries.push({
      zone,
      names: [...new Set(['all', ...own, ...(wallNames ?? [])])],
      stretch,
    });
  }
}

function sidesBeyond(cell: Polytope, regions: readonly Region[], face: number, work: Work): Side[] {
  return splitByPlanes(cell, regions, work, face).leaves.flatMap((leaf) =>
    leaf.polytope.facets
      .filter(({ label }) => label === face)
      .map((facet) => ({ leaf, polytope: leaf.polytope, facet })),
  );
}

function liesOnSurface({ room, polytope, facet }: Side & { room: Room }): boolean {
  const vertices = polytope.vertices.filter(({ facets }) => facets.includes(facet));
  return room.fields.some((field) => vanishes(field, { vertices }));
}

function zoneAlong({ leaf, room }: Side, seam: Seam, signs: readonly number[]): Zone | undefined {
  if (!room || !isInside(leaf, signs)) return undefined;
  const point = pointOf(seam);
  return findZone(room, signs, point) ?? claimZone(room, signs, point);
}

function movingStretch({ region, work }: Survey, seam: Seam, { facet }: Side): Stretch {
  const normal = Array.from(facet.normal);
  return flatStretch(seam, normal, carrierAt(region, pointOf(seam), normal, work.tolerance));
}

function namesBetween({ names }: Survey, first: View, second: View): string[] {
  const differs = (_: string, index: number): boolean =>
    isInside(...first, index) !== isInside(...second, index);
  return [...new Set(names.filter(differs))];
}
