import { claimZone, roomsOf, type Room } from '../cell/rooms.js';
import type { Facet } from '../polytopes/polytope.js';
import type { Work } from '../sweep/work.js';
import type { Block, Carving } from './carving.js';

/** A block of the domain in the form that contacts, probes and pictures work on. */
export function roomOfBlock(carving: Carving, { hull }: Block, part: number, work: Work): Room {
  const labelToFacet = new Map<number, Facet>();
  const vertexToFacets = new Map<number, Facet[]>();
  for (const { label, ring } of hull) {
    const { normal, offset } = carving.planeOf(label);
    if (!labelToFacet.has(label)) labelToFacet.set(label, { normal, offset, label });
    for (const vertex of ring) {
      if (!vertexToFacets.has(vertex)) vertexToFacets.set(vertex, []);
      vertexToFacets.get(vertex)!.push(labelToFacet.get(label)!);
    }
  }
  const vertices = [...vertexToFacets].map(([vertex, facets]) => ({
    point: carving.vertices.pointOf(vertex),
    facets,
  }));
  const polytope = { dimension: 3, facets: [...labelToFacet.values()], vertices };
  const [room] = roomsOf({ polytope, regions: [true], surfaces: [] }, work);
  claimZone(room, [], vertices[0].point).part = part;
  return room;
}
