import { closeSync, constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inputError, type FileReader } from '@slabwise/core';
import { systemCause } from './system-errors.js';

const MOST_BYTES = 500e6;

/** Reads the files that a problem names, with paths relative to a folder. */
export function fileReader(folder = '.'): FileReader {
  return (path) => {
    const file = resolve(folder, path);
    const refuse = (cause: string): Error =>
      inputError(`cannot read ${JSON.stringify(file)}: ${cause}`);
    if (path.includes('\0')) throw refuse('a path cannot hold a zero byte.');
    let cause: string;
    try {
      const bytes = readPlainFile(file);
      if (typeof bytes !== 'string') return bytes;
      cause = bytes;
    } catch (error) {
      cause = `${systemCause(error)}. Paths are relative to the problem file.`;
    }
    throw refuse(cause);
  };
}

/** The bytes, or why they are refused. */
function readPlainFile(file: string): Uint8Array | string {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const status = fstatSync(descriptor);
    if (!status.isFile()) return 'it is a folder or a device. Give the path of a file.';
    if (status.size <= MOST_BYTES) return readFileSync(descriptor);
    return `it is larger than the limit of ${MOST_BYTES / 1e6} MB. Export it coarser, or as binary.`;
  } finally {
    closeSync(descriptor);
  }
}
