import type { Stabilisation } from '@slabwise/core';
import type fc from 'fast-check';
import type { Setting } from '../generators/meshes.js';

/** A stabilisation, and the spaces on which to try it. */
export interface Subject {
  readonly stabilisation: Stabilisation;
  spaces(setting: Setting): fc.Arbitrary<{ order: number }>;
}
