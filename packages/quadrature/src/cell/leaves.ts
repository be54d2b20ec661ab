import type { Region, Surface } from '@slabwise/core';
import {
  distanceAbove,
  FIRST_SPLIT_LABEL,
  snappedDistances,
  split,
  straddles,
  type Polytope,
} from '../polytopes/polytope.js';
import { takeLabel, type Work } from '../sweep/work.js';
import { simplify, surfacesOf } from './regions.js';

/** A convex share of a cell in which only curved surfaces are left. */
export interface Leaf {
  readonly polytope: Polytope;
  /** The domain, then each named region. */
  readonly regions: readonly Region[];
  readonly surfaces: readonly Surface[];
}

/** A plane within this share of the cell's reach from one of its faces nearly lies on it. */
const NEARLY_ON_FACE = 1e-3;

/**
 * Splits a cell by the planes that matter to some region, and finds the faces on which a plane lies.
 * With `beyondFace`, the regions are those just outside that face.
 */
export function splitByPlanes(
  cell: Polytope,
  cellRegions: readonly Region[],
  work: Work,
  beyondFace = -1,
): { leaves: Leaf[]; coveredFaces: Set<number> } {
  const leaves: Leaf[] = [];
  const coveredFaces = new Set<number>();
  // Their crossing of a face is ill-conditioned, so it must come from the vertices that neighbours share.
  const urgent = surfacesOf(cellRegions).filter((surface) => nearlyCoversFace(cell, surface));

  const sideOf = (polytope: Polytope, { plane }: Surface): boolean | undefined => {
    if (!plane) return undefined;
    const { facets, vertices } = polytope;
    const distances = snappedDistances(polytope, plane, work.tolerance);
    if (straddles(distances)) return undefined;
    if (distances.every((distance) => distance === 0)) {
      return vertices.reduce((sum, { point }) => sum + distanceAbove(plane, point), 0) < 0;
    }
    let below = distances.some((distance) => distance < 0);
    for (const facet of distances.includes(0) ? facets : []) {
      if (facet.label >= FIRST_SPLIT_LABEL) continue;
      if (vertices.some((v, index) => distances[index] !== 0 && v.facets.includes(facet))) continue;
      coveredFaces.add(facet.label);
      if (facet.label === beyondFace) below = !below;
    }
    return below;
  };

  const pending = [{ polytope: cell, regions: cellRegions }];
  for (const { polytope, regions: coarse } of pending) {
    const sides = new Map(surfacesOf(coarse).map((each) => [each, sideOf(polytope, each)]));
    const regions = coarse.map((region) => simplify(region, (surface) => sides.get(surface)));
    const surfaces = surfacesOf(regions);
    const next =
      urgent.find((each) => surfaces.includes(each)) ?? surfaces.find((each) => each.plane);
    if (!next?.plane) {
      leaves.push({ polytope, regions, surfaces });
      continue;
    }
    const distances = snappedDistances(polytope, next.plane, work.tolerance);
    split(polytope, next.plane, distances, takeLabel(work)).forEach((half, index) => {
      const side = (surface: Surface): boolean | undefined =>
        surface === next ? index === 0 : undefined;
      pending.push({ polytope: half, regions: regions.map((region) => simplify(region, side)) });
    });
  }
  return { leaves, coveredFaces };
}

function nearlyCoversFace({ facets, vertices }: Polytope, { plane }: Surface): boolean {
  if (!plane) return false;
  const distances = vertices.map(({ point }) => Math.abs(distanceAbove(plane, point)));
  const near = NEARLY_ON_FACE * Math.max(...distances);
  return facets.some((facet) =>
    vertices.every((vertex, index) => distances[index] <= near || !vertex.facets.includes(facet)),
  );
}
