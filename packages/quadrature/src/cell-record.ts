import type { Part, Region } from '@slabwise/core';
import type { Room } from './cell/rooms.js';

/** A cell that is cut, or that is whole and has boundary on its faces. It is its own `RecordSource`. */
export class CellRecord {
  /** Present once the general sweep has been through the cell. */
  rooms: readonly Room[] | undefined = undefined;
  strained = false;
  summary: Float64Array | undefined = undefined;

  /** A faceted cell does not keep its region, since those of all cells would fill the memory. */
  constructor(
    readonly region: Region | undefined,
    readonly parts: readonly Part[],
    readonly wetFaces = 0,
    readonly dryFaces = 0,
  ) {}

  recordAt(): CellRecord {
    return this;
  }
}
