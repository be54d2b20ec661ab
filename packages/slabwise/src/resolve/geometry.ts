import {
  inputError,
  type CutQuadrature,
  type Expression,
  type FileReader,
  type Formula,
  type Mesh,
  type Registry,
  type Shape,
} from '@slabwise/core';
import { createScope, type Scope } from '@slabwise/expression';
import { asFormula, createKit } from './kit.js';
import type { Outline } from './outline.js';
import { within } from './paths.js';
import { shapeResolver } from './shapes.js';
import { resolveSlot, SLOTS, type Resolver } from './slots.js';
import { resolveTimePoints, shortestSlab } from './time.js';
import { isMap, mismatch } from './values.js';

/** The part of a problem that needs no equation, and the means to resolve the rest. */
export interface Geometry extends Resolver {
  readonly mesh: Mesh;
  readonly domain?: Shape;
  readonly quadrature: CutQuadrature;
  /** Every slab boundary. A steady problem has none. */
  readonly times?: number[];
  readonly boundaryNames: readonly string[];
  /** Every formula that the kit has parsed, by what was written. */
  readonly inputToFormula: ReadonlyMap<unknown, Expression>;
}

export function resolveGeometry(
  outline: Outline,
  registry: Registry,
  readFile?: FileReader,
): Geometry {
  const definitions = within(['let'], () => readDefinitions(outline.let ?? {}));
  const scopeFor = (dimension: number, lengthScale: number, timeScale: number): Scope =>
    within(['let'], () => createScope(definitions, { dimension, lengthScale, timeScale }));

  // The mesh and the times set the scales of formulas, yet may use constant `let` names themselves.
  const constants = { registry, kit: createKit({ scope: scopeFor(3, 1, 1), readFile }) };
  const mesh = within(['mesh'], () => resolveSlot(SLOTS.mesh, outline.mesh, constants));
  const times =
    outline.time === undefined
      ? undefined
      : within(['time'], () => resolveTimePoints(outline.time, constants));

  const { dimension } = mesh;
  const scope = scopeFor(dimension, mesh.cellSize, times ? shortestSlab(times) : 1);
  const inputToFormula = new Map<unknown, Expression>();
  const reserved = [...new Set(['all', 'walls', ...mesh.names])];
  const setting = { scope, dimension, inputToFormula, readFile };
  const shape = shapeResolver(registry, setting, reserved, outline);
  const domain =
    outline.domain === undefined ? undefined : within(['domain'], () => shape(outline.domain));

  const boundaryNames = [...new Set([...reserved, ...(domain?.names ?? [])])];
  const kit = createKit({ ...setting, boundaryNames, shape });
  const quadrature = within(['quadrature'], () =>
    resolveSlot(SLOTS.quadrature, outline.quadrature, { registry, kit }),
  );
  return { registry, kit, mesh, domain, quadrature, times, boundaryNames, inputToFormula };
}

function readDefinitions(input: unknown): Record<string, Formula> {
  if (!isMap(input)) throw inputError(mismatch('a map of names to formulas', input));
  for (const [name, value] of Object.entries(input)) within([name], () => asFormula(value));
  return input as Record<string, Formula>;
}
