import type { Stage, Warn } from '@slabwise/core';
import type { Instant, SlabMesh } from '@slabwise/fe-spaces';
import type { BulkSite, Translates } from './bulk.js';
import type { BySite } from './by-site.js';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { Layout } from './layout.js';
import type { Phases } from './phases.js';

import type { State } from './state.js';
import type { Unknowns } from './unknowns.js';

/** A stage with its domain. */
export interface PlacedStage extends Stage {
  readonly instant: Phases;
}

/** The fields at a stage, and their derivatives in time. */
export interface StageState {
  readonly value: State;
  readonly rate: State;
}

export type Integrands = BySite<CompiledIntegrand>;

/** What is to be integrated over one phase. */
export interface PhaseTerms {
  readonly layout: Layout;
  readonly slabMesh: SlabMesh;
  readonly firstGroup: number;
  readonly linkCount: number;
  readonly stages: readonly { readonly instant: Instant; readonly integrands: Integrands }[];
  readonly pieces: {
    /** Whole cells with no boundary but whole walls at any stage, by kind and by site. */
    readonly bulk: readonly Translates[];
    readonly sites: readonly BulkSite[];
    /** The others that have the same rules at every stage, as on a domain at rest. */
    readonly still: Int32Array;
    readonly moving: Int32Array;
  };
}

/** What is to be integrated over one slab. */
export interface SlabTerms {
  readonly unknowns: Unknowns;
  readonly stages: readonly Stage[];
  readonly phases: readonly PhaseTerms[];
  /** For each stage. */
  readonly onInterface: readonly (CompiledIntegrand | undefined)[];
  readonly step: number;
  readonly warn: Warn;
}
