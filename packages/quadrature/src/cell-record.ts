import type { Part, Region } from '@slabwise/core';
import type { Room } from './cell/rooms.js';

/** A cell that is cut, or that is whole and has boundary on its faces. */
export class CellRecord {
  /** Present once the general sweep has been through the cell. */
  rooms: readonly Room[] | undefined = undefined;
  strained = false;

  /**
   * A faceted cell does not keep its region, since those of all cells would fill the memory.
   * Bit k of `wetFaces` is set if the domain is sure to go on across face k, and that of `dryFaces`
   * if it is sure not to.
   */
  constructor(
    readonly region: Region | undefined,
    readonly parts: readonly Part[],
    readonly wetFaces: number,
    readonly dryFaces: number,
  ) {}
}
