import type { Rule, Stage } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { CompiledIntegrand } from './compiled-integrand.js';

import type { LocalState } from './state.js';

/** Builds the matrix of one piece or link at a time. */
export interface LocalMatrix {
  /** Begins a slab. */
  start(stages: readonly Stage[], step: number): void;
  /** Adds the integral of the Jacobian over a rule, or without one over the whole cell. A nonlinear one needs the fields. */
  add(
    stage: number,
    integrand: CompiledIntegrand,
    places: readonly Place[],
    rule: Rule | undefined,
    value?: LocalState,
    rate?: LocalState,
  ): void;
  /** Gives [test node][trial node][test in time][trial in time], valid until the next call, and starts afresh. */
  take(): Float64Array;
}
