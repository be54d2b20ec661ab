import type { Point, Region, Solid } from '@slabwise/core';
import { isDeferred } from './deferred.js';

export type Junction = 'union' | 'intersection';

export function negate(region: Region): Region {
  if (typeof region === 'boolean') return !region;
  return region.kind === 'complement' ? region.region : { kind: 'complement', region };
}

/** Joins two regions, leaving out constants and flattening like junctions. */
export function join(kind: Junction, a: Region, b: Region): Region {
  const absorbing = kind === 'union';
  if (typeof a === 'boolean') return a === absorbing ? a : b;
  if (typeof b === 'boolean') return b === absorbing ? b : a;
  const members = (region: typeof a): readonly Region[] =>
    region.kind === kind && !isDeferred(region) ? region.regions : [region];
  return { kind, regions: members(a).concat(members(b)) };
}

/** The region that is `inside` within `condition`, and `outside` elsewhere. */
export function select(condition: Region, inside: Region, outside: Region): Region {
  if (inside === outside) return inside;
  if (inside === true) return join('union', condition, outside);
  if (outside === true) return join('union', negate(condition), inside);
  return join(
    'union',
    join('intersection', condition, inside),
    join('intersection', negate(condition), outside),
  );
}

/** Joins solids. It allocates only for a box that two or more of them cut. */
export function joinSolids(kind: Junction, solids: readonly Solid[]): Solid {
  const absorbing = kind === 'union';
  return {
    localise(lower: Point, upper: Point): Region {
      let first: Region = !absorbing;
      let regions: Region[] | undefined;
      for (const solid of solids) {
        const region = solid.localise(lower, upper);
        if (region === absorbing) return absorbing;
        if (typeof region === 'boolean') continue;
        if (typeof first === 'boolean') first = region;
        else (regions ??= [first]).push(region);
      }
      return regions ? { kind, regions } : first;
    },
  };
}

/** Whether the point is in the solid. A point on the boundary may count as in or out. */
export function contains(solid: Solid, point: Point): boolean {
  return holds(solid.localise(point, point), point);
}

export function holds(region: Region, point: Point): boolean {
  if (typeof region === 'boolean') return region;
  switch (region.kind) {
    case 'below':
      return region.surface.value(point) < 0;
    case 'union':
      return region.regions.some((member) => holds(member, point));
    case 'intersection':
      return region.regions.every((member) => holds(member, point));
    case 'complement':
      return !holds(region.region, point);
    case 'named':
      return holds(region.region, point);
  }
}
