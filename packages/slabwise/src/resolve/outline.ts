import { inputError, unknownName } from '@slabwise/core';
import type { Problem } from '../problem.js';
import { isMap, mismatch } from './values.js';

// prettier-ignore
export const PROBLEM_KEYS = [
  'version', 'title', 'let', 'mesh', 'time', 'space', 'domain', 'equation', 'exact', 'initial',
  'boundary', 'quadrature', 'stabilisation', 'solver', 'newton', 'report',
] as const satisfies readonly (keyof Problem)[];

/** A problem whose top-level keys are known. Their values have not been checked. */
export type Outline = { readonly [Key in keyof Problem]?: unknown } & { readonly title?: string };

/** A key with no value counts as absent. */
export function readOutline(problem: unknown): Outline {
  if (!isMap(problem)) {
    throw inputError(
      `a problem ${mismatch('an object with keys such as mesh', problem ?? 'null')}`,
    );
  }
  const entries = Object.entries(problem).filter(([key]) => key !== '$schema');
  const outline = Object.fromEntries(entries.filter(([, value]) => (value ?? null) !== null));
  // The version goes first: a later format would explain any unknown key.
  if ((outline.version ?? 1) !== 1) {
    const message = `${mismatch('1', outline.version)} A later format needs a newer Slabwise.`;
    throw inputError(message, { path: ['version'] });
  }
  for (const [key] of entries) {
    if (!PROBLEM_KEYS.some((known) => known === key)) {
      throw inputError(unknownName('key', key, PROBLEM_KEYS), { path: [key] });
    }
  }
  if (outline.mesh === undefined) {
    const example = 'a mesh, such as { min: [0, 0], max: [1, 1], cells: [20, 20] }';
    throw inputError(mismatch(example, undefined), { path: ['mesh'] });
  }
  const { title } = outline;
  if (typeof title === 'object' || typeof title === 'function') {
    throw inputError(`${mismatch('text', title)} Put it in quotes.`, { path: ['title'] });
  }
  return { ...outline, title: title === undefined ? undefined : String(title) };
}
