import type { Slab } from '@slabwise/core';
import type { Frame, PackedMesh } from '../recording.js';
import { packFrame } from './frame.js';

/** A frame has the index of the slab that ends at its time, so the run's start has this one. */
export const START_INDEX = -1;

export type IndexedFrame = readonly [index: number, frame: Frame];

/** The frame at a slab's end, and before it the start of the run if this slab opens it. */
export function framesOf(slab: Slab, mesh: PackedMesh): IndexedFrame[] {
  const { index, start, end } = slab;
  const { status, cellToRoot } = slab.layers();
  const last = packFrame(mesh, { time: end, picture: slab.picture(), status, cellToRoot });
  if (index > 0 || start === end) return [[index, last]];
  // Aggregates hold throughout the slab, but the cells' status is known only at its end.
  const opening = { time: start, picture: slab.picture(start), status: new Uint8Array(0) };
  return [
    [START_INDEX, packFrame(mesh, { ...opening, cellToRoot })],
    [index, last],
  ];
}
