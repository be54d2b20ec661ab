import type { Stage } from '@slabwise/core';
import type { CompiledIntegrand } from './compiled-integrand.js';
import type { PlaceSample } from './samples/sample.js';

/** Builds the matrices of a few pieces, links or couples at a time. A rule's tag says which of them it belongs to. */
export interface LocalMatrices {
  /** How many. */
  readonly count: number;
  /** Begins a slab. */
  start(stages: readonly Stage[]): void;
  sampleOf(integrand: CompiledIntegrand): PlaceSample;
  /** Adds the integrals of the Jacobian over that sample, given a line of coefficients for each term. */
  add(stage: number, integrand: CompiledIntegrand, coefficients: readonly number[]): void;
  /** Gives [test node][trial node][test in time][trial in time], valid until the next call, and clears it. */
  take(tag: number): Float64Array;
}
