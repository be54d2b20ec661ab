import { formatPath, isSlabwiseError, type Path, type SlabwiseError } from '@slabwise/core';
import { PRODUCT_MARKS } from './slots.js';
import { hasMethod } from './values.js';

/** A copy, since a plugin may throw one error object twice. */
export function amend(error: SlabwiseError, changes: Partial<SlabwiseError>): SlabwiseError {
  const message = changes.message ?? error.message;
  return Object.assign(new Error(message), error, changes);
}

/** Runs an action whose errors have relative paths, and makes those relative to the caller. */
export function within<T>(parent: Path | ((path: Path) => Path), action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!isSlabwiseError(error)) throw error;
    const path = error.path ?? [];
    throw amend(error, {
      path: typeof parent === 'function' ? parent(path) : [...parent, ...path],
    });
  }
}

/** An error as it leaves the library: its message starts with the key at fault. */
export function showPath(error: unknown): unknown {
  if (!isSlabwiseError(error) || !error.path?.length) return error;
  return amend(error, { message: `${formatPath(error.path)}: ${error.message}` });
}

/** Deeper than any problem within the limits. It ends the search of one that holds itself. */
const DEEPEST_PATH = 200;

/** The parts of a problem that pass a test, with their paths. Schemas do not know where they are. */
export function findParts(
  input: unknown,
  test: (part: unknown) => boolean,
  path: Path = [],
): { readonly path: Path; readonly part: unknown }[] {
  if (test(input)) return [{ path, part: input }];
  if (typeof input !== 'object' || input === null || path.length > DEEPEST_PATH) return [];
  if (ArrayBuffer.isView(input)) return [];
  // A plugin's value holds nothing that the user wrote.
  if (PRODUCT_MARKS.some((mark) => hasMethod(input, mark))) return [];
  return Object.entries(input).flatMap(([key, value]) =>
    findParts(value, test, [...path, Array.isArray(input) ? Number(key) : key]),
  );
}
