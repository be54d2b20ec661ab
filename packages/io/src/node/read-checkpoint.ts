import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inputError } from '@slabwise/core';
import { CHECKPOINT } from './manifest.js';
import { systemCause } from './system-errors.js';

/** The bytes of an output folder's checkpoint, if it has one. */
export function readCheckpoint(directory: string): Uint8Array | undefined {
  const file = join(directory, CHECKPOINT);
  let cause = 'it is not a file';
  try {
    if (statSync(file).isFile()) return readFileSync(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
    cause = systemCause(error);
  }
  throw inputError(`cannot read ${file}: ${cause}. Mend that, or choose another folder.`);
}
