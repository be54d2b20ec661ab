import type { Slab } from '@slabwise/core';
import type { Frame, PackedMesh } from '../recording.js';
import { packFrame } from './frame.js';

/** A frame has the index of the slab that ends at its time, so the run's start has this one. */
export const START_INDEX = -1;

export type IndexedFrame = readonly [index: number, frame: Frame];

/** The frame at a slab's end, and before it the start of the run if this slab opens it. */
export function framesOf(slab: Slab, mesh: PackedMesh): IndexedFrame[] {
  const { index, start, end } = slab;
  const frameAt = (time: number): Frame => {
    const { status, cellToRoot } = slab.layers(time);
    return packFrame(mesh, { time, picture: slab.picture(time), status, cellToRoot });
  };
  const opening: IndexedFrame[] = index > 0 || start === end ? [] : [[START_INDEX, frameAt(start)]];
  return [...opening, [index, frameAt(end)]];
}
