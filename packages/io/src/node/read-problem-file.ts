import { open } from 'node:fs/promises';
import { FILE_LIMITS } from '../problem-file/limits.js';
import { readError } from '../problem-file/origin.js';
import { readProblem, type ProblemDocument } from '../problem-file/read-problem.js';
import { systemCause } from './system-errors.js';

/** `readProblem` on a file or a named pipe. */
export async function readProblemFile(
  file: string,
  settings: readonly string[] = [],
): Promise<ProblemDocument> {
  // One byte past the limit is enough to refuse a file, however long it is.
  const bytes = await readAtMost(file, FILE_LIMITS.bytes + 1).catch((error: unknown) => {
    throw readError(`cannot read the problem file: ${systemCause(error)}. Check the path.`);
  });
  return readProblem(bytes, settings);
}

async function readAtMost(file: string, limit: number): Promise<Uint8Array> {
  const handle = await open(file);
  try {
    const bytes = new Uint8Array(limit);
    let length = 0;
    while (length < limit) {
      const { bytesRead } = await handle.read(bytes, length, limit - length);
      if (bytesRead === 0) break;
      length += bytesRead;
    }
    return bytes.subarray(0, length);
  } finally {
    await handle.close();
  }
}
