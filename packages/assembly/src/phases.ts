import type { Instant } from '@slabwise/fe-spaces';

/** The domain at an instant, and for a form with two phases the rest of the mesh too. */
export interface Phases extends Instant {
  readonly outside?: Instant;
}

/** Phase 0 is the inside. */
export function instantOf(phases: Phases, phase: number): Instant {
  return phase === 0 ? phases : phases.outside!;
}
