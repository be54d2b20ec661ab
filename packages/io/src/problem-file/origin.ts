import { inputError, type Path, type SlabwiseError } from '@slabwise/core';

/** Where a value was written: on a line of the file, counted from 1, or in a setting. */
export type Origin = number | 'setting';

/** An error met while reading, when there is no document yet to locate a path in. */
export interface ReadError extends SlabwiseError {
  readonly origin?: Origin;
}

export function readError(message: string, origin?: Origin, path?: Path): ReadError {
  return Object.assign(inputError(message, { path }), { origin });
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r*\n|\r/).length;
}
