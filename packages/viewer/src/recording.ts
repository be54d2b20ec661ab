import type { CellShape, Step } from '@slabwise/core';

export type Range = readonly [least: number, most: number];

/** A background mesh, as compressed text. Coordinates are whole multiples of `quantum` from `lower`. */
export interface PackedMesh {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly quantum: number;
  readonly cellShape: CellShape;
  /** Absent if the cells would take too much room. */
  readonly cells?: string;
}

export interface FrameField {
  readonly name: string;
  /** One for each component. */
  readonly ranges: readonly Range[];
  /** Absent for a scalar. */
  readonly magnitude?: Range;
}

/** One instant. The bulk of it is compressed text, which is opened only when it is shown. */
export interface Frame {
  readonly time: number;
  readonly fields: readonly FrameField[];
  readonly hasAggregates: boolean;
  readonly data: string;
}

/** What the viewer shows of one run. It is plain JSON. */
export interface Recording {
  /** Tells it from others that are shown beside it. */
  readonly label?: string;
  /** Absent until there is a frame. */
  readonly mesh?: PackedMesh;
  /** In order of time. */
  readonly frames: readonly Frame[];
  readonly steps: readonly Step[];
  /** Rows for the table of results. */
  readonly figures?: readonly (readonly [label: string, value: string])[];
  readonly warnings?: readonly string[];
}
