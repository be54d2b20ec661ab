import type { Body } from '../packing/frame.js';
import { firstEqualRows } from './equal-rows.js';
import { listFaces, type Faces } from './faces.js';
import { CORNER_TO_PARAMETERS, Facets, interpolate, type Facet } from './facets.js';
import { Locator } from './locator.js';
import { findRelief, type Relief } from './relief.js';

/** How far beyond a face to look for more of the body: past rounding, then past gaps between chords. */
const REACH = { quanta: 3, shareOfFace: 0.04 };
/** A square is tried at its centre, and at this share of the way from there to each corner. */
const TRIAL_SHARE = 0.84;
/** A square is not split once its side is this share of its face's, or its area this small. */
const LEAST = { side: 1 / 32, squareQuanta: 200 };

export interface Boundary extends Relief {
  /** x, y and z for each corner of each facet. */
  readonly places: Int32Array;
  readonly facets: Facets;
}

/**
 * The outline or surface of a body, and the interface between its phases. The cells of a picture do
 * not conform, so a face that has no twin is boundary only where there is nothing beyond it.
 */
export function findBoundary(body: Body): Boundary {
  const faces = listFaces(body);
  const faceToFirst = firstEqualRows(faces.keys, 4);
  const copies = new Uint8Array(faceToFirst.length);
  for (const first of faceToFirst) copies[first]++;
  const isBare = bareTest(body, faces);
  const corners = CORNER_TO_PARAMETERS.slice(0, faces.cornerCount);
  const leastArea = body.dimension === 3 ? LEAST.squareQuanta : 0;
  const found: Facet[] = [];

  function search(face: number, s: number, t: number, side: number): void {
    const half = side / 2;
    const bare = isBare(face, s + half, t + half);
    let isMixed = false;
    if (side > LEAST.side && faces.areas[face] * side ** 2 > leastArea) {
      for (let k = 0; k < corners.length && !isMixed; k++) {
        const across = s + half + TRIAL_SHARE * (corners[k][0] * side - half);
        const along = t + half + TRIAL_SHARE * (corners[k][1] * side - half);
        isMixed = bare !== isBare(face, across, along);
      }
    }
    if (isMixed) for (const [i, j] of corners) search(face, s + i * half, t + j * half, half);
    else if (bare) found.push([face, s, t, side]);
  }
  for (let face = 0; face < faceToFirst.length; face++)
    if (copies[faceToFirst[face]] !== 2 && faces.areas[face] > 0) search(face, 0, 0, 1);

  const facets = new Facets(faces, found);
  const places = new Int32Array(facets.sample(body.points, 3));
  const facetToFace = found.map(([face]) => face);
  return { places, facets, ...findRelief(places, faces, facetToFace) };
}

/** Tells whether a face has none of its own phase beyond the point that has some parameters. */
function bareTest(body: Body, faces: Faces): (face: number, s: number, t: number) => boolean {
  const { normals, areas } = faces;
  const locator = new Locator(body, faces);
  const point = new Float64Array(3);
  function step(face: number, distance: number): boolean {
    for (let axis = 0; axis < 3; axis++)
      point[axis] += (distance * normals[3 * face + axis]) / areas[face];
    return locator.holds(point, face);
  }
  return (face, s, t) => {
    for (let axis = 0; axis < 3; axis++)
      point[axis] = interpolate(faces, face, s, t, body.points, 3, axis);
    const size = body.dimension === 2 ? areas[face] : Math.sqrt(areas[face]);
    return !step(face, REACH.quanta) && !step(face, REACH.shareOfFace * size);
  };
}
