import type { Expression, OptionKit } from '@slabwise/core';
import type { z } from 'zod';
import type { NavierStokesOptions } from './flow/flow.js';
import type { FlowOptions } from './flow/fluid.js';
import type { TransportOptions } from './transport/transport.js';
import type { TwoPhaseOptions } from './transport/two-phase.js';

type Wrap = <Value>(schema: z.ZodType<Value>) => z.ZodType;

const SUPG = 'Streamline upwinding (false)';

/** The keys of `transport`. Those that may differ between phases go through `perPhase`. */
function scalarKeys(
  { z, formula, vector, boundaryNames }: OptionKit,
  perPhase: Wrap,
): z.ZodRawShape {
  const data = (schema: z.ZodType<Expression>): z.ZodType =>
    perPhase(z.union([z.literal('exact'), schema]));
  const coefficient = formula('solution');
  const condition = z.strictObject({
    on: boundaryNames().describe('A boundary name, or a list'),
    dirichlet: data(formula()).optional().describe('The value of u'),
    neumann: data(coefficient).optional().describe('The value of mu du/dn'),
    robin: z
      .strictObject({ coefficient, value: data(coefficient) })
      .optional()
      .describe('mu du/dn + coefficient u = value'),
  });
  return {
    diffusion: perPhase(coefficient).describe('mu'),
    velocity: vector('solution').optional().describe('w (0)'),
    reaction: perPhase(coefficient).optional().describe('c (0)'),
    source: perPhase(coefficient).optional().describe('f (from exact, or 0)'),
    supg: z.boolean().optional().describe(SUPG),
    exact: perPhase(formula()).optional().describe('A known solution'),
    initial: perPhase(formula()).optional().describe('The initial value (from exact, or 0)'),
    boundary: z.array(condition).optional().describe('Conditions; later ones win'),
  };
}

export function transportSchema(kit: OptionKit): z.ZodType<TransportOptions> {
  return kit.z.strictObject(
    scalarKeys(kit, (schema) => schema),
  ) as unknown as z.ZodType<TransportOptions>;
}

export function twoPhaseSchema(kit: OptionKit): z.ZodType<TwoPhaseOptions> {
  const { z, formula } = kit;
  const pair: Wrap = (schema) => z.union([z.array(schema).length(2), schema]);
  return z.strictObject({
    ...scalarKeys(kit, pair),
    henry: pair(formula()).optional().describe('henry*u is continuous across the interface (1)'),
  }) as unknown as z.ZodType<TwoPhaseOptions>;
}

function flowKeys({ z, formula, vector, boundaryNames }: OptionKit): z.ZodRawShape {
  const data = z.union([z.literal('exact'), vector()]);
  const condition = z.strictObject({
    on: boundaryNames().describe('A boundary name, or a list'),
    dirichlet: data.optional().describe('The velocity'),
    neumann: data.optional().describe('The value of viscosity du/dn - p n'),
  });
  return {
    viscosity: formula().describe('The kinematic viscosity'),
    source: vector().optional().describe('The force per mass (from exact, or 0)'),
    exact: z.strictObject({ u: vector(), p: formula() }).optional().describe('A known solution'),
    initial: z
      .union([z.strictObject({ u: vector(), p: formula().optional() }), vector()])
      .optional()
      .describe('The initial velocity (from exact, or 0)'),
    boundary: z
      .array(condition)
      .optional()
      .describe('Conditions; later ones win, and the rest is an outflow'),
  };
}

export function stokesSchema(kit: OptionKit): z.ZodType<FlowOptions> {
  return kit.z.strictObject(flowKeys(kit)) as unknown as z.ZodType<FlowOptions>;
}

export function navierStokesSchema(kit: OptionKit): z.ZodType<NavierStokesOptions> {
  const supg = kit.z.boolean().optional().describe(SUPG);
  return kit.z.strictObject({
    ...flowKeys(kit),
    supg,
  }) as unknown as z.ZodType<NavierStokesOptions>;
}
