import {
  closeSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';

/** The name of a file that a killed run had not finished. */
export const UNFINISHED = /^\.slabwise-\d+\.tmp$/;

/** Readers see the old file or the new one, never a part. With `flush`, also after a power cut. */
export function writeWhole(
  directory: string,
  name: string,
  content: Uint8Array | string,
  { flush = false } = {},
): void {
  const unfinished = join(directory, `.slabwise-${process.pid}.tmp`);
  try {
    writeFileSync(unfinished, content, { flag: 'wx', flush });
    renameSync(unfinished, join(directory, name));
  } catch (error) {
    rmSync(unfinished, { force: true });
    throw error;
  }
}

/** Replaces a file's bytes from `start` on. If the disk fills, the old ones are put back. */
export function replaceTail(file: string, start: number, oldTail: string, newTail: string): void {
  const descriptor = openSync(file, 'r+');
  const put = (tail: string): void => {
    const bytes = Buffer.from(tail);
    for (let done = 0; done < bytes.length;) {
      done += writeSync(descriptor, bytes, done, bytes.length - done, start + done);
    }
    ftruncateSync(descriptor, start + bytes.length);
  };
  try {
    put(newTail);
  } catch (error) {
    put(oldTail);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
