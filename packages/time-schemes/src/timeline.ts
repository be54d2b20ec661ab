import type { Phases } from '@slabwise/assembly/internal';
import { formatNumber, type Cut, type Shape } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import { complement } from '@slabwise/geometry';
import type { RunLog } from './run-log.js';
import { wholeMesh, type Simulation } from './simulation.js';

/** Cuts the mesh at the instants that are asked for, and keeps those that lie ahead. */
export class Timeline {
  private readonly simulation: Simulation;
  private readonly degree: number;
  private readonly log: RunLog;
  /** One for each phase. */
  private readonly shapes: readonly Shape[];
  private readonly timeToPhases = new Map<number, Phases>();
  private readonly fixedCuts: Cut[] = [];

  constructor(simulation: Simulation, degree: number, twoPhases: boolean, log: RunLog) {
    const { domain = wholeMesh } = simulation;
    this.simulation = simulation;
    this.degree = degree;
    this.log = log;
    this.shapes = twoPhases ? [domain, complement(domain)] : [domain];
  }

  /** One object per time, for as long as it is kept. */
  at(time: number): Phases {
    const phases = this.glimpse(time);
    this.timeToPhases.set(time, phases);
    return phases;
  }

  /** For an instant that no slab needs again. */
  glimpse(time: number): Phases {
    const known = this.timeToPhases.get(time);
    if (known) return known;
    const [cut, outside] = this.shapes.map((_, phase) => this.cut(time, phase));
    return { time, cut, outside: outside && { time, cut: outside } };
  }

  /** Cuts only if a cut is looked at. */
  lazily(time: number): Phases {
    let known: Phases | undefined;
    const phases = (): Phases => (known ??= this.glimpse(time));
    const outside: Instant = {
      time,
      get cut(): Cut {
        return phases().outside!.cut;
      },
    };
    return {
      time,
      get cut(): Cut {
        return phases().cut;
      },
      outside,
    };
  }

  forgetBefore(time: number): void {
    for (const known of this.timeToPhases.keys()) if (known < time) this.timeToPhases.delete(known);
  }

  private cut(time: number, phase: number): Cut {
    if (this.fixedCuts[phase]) return this.fixedCuts[phase];
    const { mesh, quadrature } = this.simulation;
    const shape = this.shapes[phase];
    const cut = this.log.measure('geometry', () =>
      quadrature.cut(mesh, shape.at(time), this.degree),
    );
    if (!shape.moving) this.fixedCuts[phase] = cut;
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
