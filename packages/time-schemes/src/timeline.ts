import { formatNumber, type Cut } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import type { RunLog } from './run-log.js';
import { wholeMesh, type Simulation } from './simulation.js';

/** Cuts the mesh at the instants that are asked for, and keeps those that lie ahead. */
export class Timeline {
  private readonly simulation: Simulation;
  private readonly degree: number;
  private readonly log: RunLog;
  private readonly timeToInstant = new Map<number, Instant>();
  private fixedCut: Cut | undefined;

  constructor(simulation: Simulation, degree: number, log: RunLog) {
    this.simulation = simulation;
    this.degree = degree;
    this.log = log;
  }

  /** One object per time, for as long as it is kept. */
  at(time: number): Instant {
    const instant = this.glimpse(time);
    this.timeToInstant.set(time, instant);
    return instant;
  }

  /** For an instant that no slab needs again. */
  glimpse(time: number): Instant {
    return this.timeToInstant.get(time) ?? { time, cut: this.fixedCut ?? this.cut(time) };
  }

  /** Cuts only if the cut is looked at. */
  lazily(time: number): Instant {
    const cut = (): Cut => this.glimpse(time).cut;
    let known: Cut | undefined;
    return {
      time,
      get cut(): Cut {
        return (known ??= cut());
      },
    };
  }

  forgetBefore(time: number): void {
    for (const known of this.timeToInstant.keys())
      if (known < time) this.timeToInstant.delete(known);
  }

  private cut(time: number): Cut {
    const { mesh, domain = wholeMesh, quadrature } = this.simulation;
    const cut = this.log.measure('geometry', () =>
      quadrature.cut(mesh, domain.at(time), this.degree),
    );
    if (!domain.moving) this.fixedCut = cut;
    this.log.record({ quadratureFallbacks: cut.fallbacks });
    if (cut.fallbacks > 0) {
      this.log.warn(
        'quadrature-fallback',
        `at t = ${formatNumber(time)}, the boundary is too fine to integrate to full order in ${cut.fallbacks} of the cells. Use more cells or a smoother shape.`,
      );
    }
    return cut;
  }
}
