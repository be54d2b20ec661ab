import { inputError, type Equation, type Path } from '@slabwise/core';
import { LIMITS } from '../limits.js';
import type { Outline } from './outline.js';
import { within } from './paths.js';
import { resolveSlot, SLOTS, type Resolver } from './slots.js';
import { hasMethod, isMap } from './values.js';

/** Options of an equation that a problem writes at its top level. */
export const BORROWED = ['exact', 'initial', 'boundary'] as const;

/** From a path within an equation's options to one within the problem. */
export function equationPath(path: Path): Path {
  return BORROWED.some((key) => key === path[0]) ? path : ['equation', ...path];
}

export function resolveEquation(outline: Outline, resolver: Resolver): Equation {
  const { equation, boundary } = outline;
  const written = isMap(equation) && !hasMethod(equation, SLOTS.equation.mark) ? equation : {};
  const misplaced = BORROWED.find((key) => written[key] !== undefined);
  if (misplaced) {
    const message = 'this key belongs at the top level, beside equation.';
    throw inputError(message, { path: ['equation', misplaced] });
  }
  if (Array.isArray(boundary) && boundary.length > LIMITS.entries) {
    const message = `${boundary.length} conditions pass the limit of ${LIMITS.entries}.`;
    throw inputError(message, { path: ['boundary'] });
  }
  const extra = Object.fromEntries(BORROWED.map((key) => [key, outline[key]]));
  return within(equationPath, () =>
    resolveSlot(SLOTS.equation, equation, resolver, { extra, borrowed: BORROWED }),
  );
}
