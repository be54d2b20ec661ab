import type { OptionKit } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';
import { LIMITS } from '../limits.js';
import { resolveEquation } from './equation.js';
import type { Geometry } from './geometry.js';
import type { Outline } from './outline.js';
import { namedValues, parse } from './parse.js';
import { within } from './paths.js';
import { resolveSlot, SLOTS } from './slots.js';
import { resolveScheme } from './time.js';
import type { Keys } from './values.js';

/** Turns the rest of a problem into the values that `march` takes. */
export function resolveSimulation(outline: Outline, geometry: Geometry): Simulation {
  const { mesh, domain, quadrature, times, kit } = geometry;
  return {
    mesh,
    domain,
    quadrature,
    time: times && {
      points: times,
      scheme: within(['time'], () => resolveScheme(outline.time as Keys, geometry)),
    },
    space: within(['space'], () => resolveSlot(SLOTS.space, outline.space, geometry)),
    equation: resolveEquation(outline, geometry),
    stabilisation: within(['stabilisation'], () =>
      resolveSlot(SLOTS.stabilisation, outline.stabilisation, geometry),
    ),
    solver: within(['solver'], () => resolveSlot(SLOTS.solver, outline.solver, geometry)),
    report: within(['report'], () => resolveReport(outline.report ?? {}, kit)),
  };
}

function resolveReport(report: unknown, kit: OptionKit): Simulation['report'] {
  const schema = kit.z.strictObject({
    integrals: namedValues(kit.formula('solution'), LIMITS.entries).optional(),
    probes: namedValues(kit.vector('time'), LIMITS.entries).optional(),
    errors: kit.z.array(kit.z.enum(['l2Final', 'l2SpaceTime', 'dg'])).optional(),
  });
  return parse(schema, report);
}
