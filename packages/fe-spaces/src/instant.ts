import type { Cut } from '@slabwise/core';

/** The domain on the mesh at one time. */
export interface Instant {
  readonly time: number;
  readonly cut: Cut;
}
