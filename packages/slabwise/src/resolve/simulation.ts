import type { OptionKit } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';
import { reportVariables, weakFormOf } from '@slabwise/time-schemes/internal';
import type { z } from 'zod';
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
  const time = times && {
    points: times,
    scheme: within(['time'], () => resolveScheme(outline.time as Keys, geometry)),
  };
  const space = within(['space'], () => resolveSlot(SLOTS.space, outline.space, geometry));
  const form = weakFormOf({ mesh, time, space, equation: resolveEquation(outline, geometry) });
  const variables = [...reportVariables(form, mesh.dimension).keys()];
  return {
    mesh,
    domain,
    quadrature,
    time,
    space,
    equation: { form: () => form },
    stabilisation: within(['stabilisation'], () =>
      resolveSlot(SLOTS.stabilisation, outline.stabilisation, geometry),
    ),
    solver: within(['solver'], () => resolveSlot(SLOTS.solver, outline.solver, geometry)),
    newton: within(['newton'], () => parse(newtonSchema(kit), outline.newton ?? {})),
    report: within(['report'], () => parse(reportSchema(kit, variables), outline.report ?? {})),
  };
}

function newtonSchema({ z, number }: OptionKit): z.ZodType<Simulation['newton']> {
  return z.strictObject({
    tolerance: number().pipe(z.number().gt(0).lt(1)).optional(),
    steps: z.int().min(1).optional(),
  });
}

function reportSchema(
  kit: OptionKit,
  variables: readonly string[],
): z.ZodType<Simulation['report']> {
  return kit.z.strictObject({
    integrals: namedValues(kit.formula(variables), LIMITS.entries).optional(),
    probes: namedValues(kit.vector('time'), LIMITS.entries).optional(),
    errors: kit.z.array(kit.z.enum(['l2Final', 'l2SpaceTime', 'dg'])).optional(),
    forces: kit.boundaryNames().optional(),
  });
}
