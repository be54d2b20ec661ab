import type { Stage, Warn } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import type { BySite } from './by-site.js';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import type { BulkSplit } from './samples/samples.js';
import type { Unknowns } from './unknowns.js';

/** A stage with its domain. */
export interface PlacedStage extends Stage {
  readonly instant: Instant;
}

/** Undefined where a site has nothing to integrate. */
export type Integrands = BySite<CompiledIntegrand | undefined>;

export interface StageTerms extends PlacedStage {
  readonly integrands: Integrands;
}

/** What is to be integrated over one slab. */
export interface SlabTerms {
  readonly layout: Layout;
  readonly unknowns: Unknowns;
  readonly stages: readonly StageTerms[];
  /** The bulk is the pieces that are whole cells, with no boundary, at every stage. */
  readonly pieces: BulkSplit;
  readonly step: number;
  readonly warn: Warn;
}
