import type { Hash } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { computationError, inputError, type OutputFolder } from '@slabwise/core';
import { MANIFEST, MANIFEST_HEADER, recordFile, startDigest, surveyFolder } from './manifest.js';
import { systemCause } from './system-errors.js';
import { replaceTail, UNFINISHED, writeWhole } from './whole-writes.js';

/** A file of this run: its body, and the closing text after it. */
interface WrittenFile {
  readonly digest: Hash;
  readonly length: number;
  readonly closing: string;
}

/**
 * Creates the folder and removes what an earlier run left in it. No other file is ever changed: if
 * one has a name in `planned`, or the folder is not writable, this throws and removes nothing.
 */
export function openOutputFolder(directory: string, planned: readonly string[] = []): OutputFolder {
  try {
    clearFolder(directory, planned);
  } catch (error) {
    throw inputError(`cannot write to ${directory}: ${systemCause(error)}. Choose another folder.`);
  }
  const nameToFile = new Map<string, WrittenFile>();

  function claim(name: string): void {
    if (!/^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u.test(name)) {
      throw inputError(
        `a writer asked for the file "${name}". Give it a plain name, with no path.`,
      );
    }
    if (!nameToFile.has(name) && lstatSync(join(directory, name), { throwIfNoEntry: false })) {
      throw computationError(inTheWay(directory, name));
    }
  }

  function start(name: string, content: Uint8Array | string): void {
    claim(name);
    recordFile(directory, name, startDigest(content));
    writeWhole(directory, name, content);
  }

  function write(name: string, content: Uint8Array | string): void {
    start(name, content);
    const length = Buffer.byteLength(content);
    nameToFile.set(name, { digest: startDigest(content), length, closing: '' });
  }

  function append(name: string, text: string, closing: string): void {
    const file = nameToFile.get(name);
    const digest = (file?.digest.copy() ?? startDigest()).update(text);
    if (file) {
      recordFile(directory, name, digest.copy().update(closing));
      replaceTail(join(directory, name), file.length, file.closing, text + closing);
    } else start(name, text + closing);
    nameToFile.set(name, {
      digest,
      length: (file?.length ?? 0) + Buffer.byteLength(text),
      closing,
    });
  }

  async function explained(name: string, action: () => void): Promise<void> {
    try {
      action();
    } catch (error) {
      throw computationError(`cannot write ${join(directory, name)}: ${systemCause(error)}.`);
    }
  }

  return {
    write: (name, content) => explained(name, () => write(name, content)),
    append: (name, text, closing = '') => explained(name, () => append(name, text, closing)),
  };
}

function clearFolder(directory: string, planned: readonly string[]): void {
  createFolder(resolve(directory));
  const { ours, foreign } = surveyFolder(directory);
  // Many file systems ignore case.
  const wanted = new Set([MANIFEST, ...planned].map((name) => name.toLowerCase()));
  const obstacle = foreign.find((name) => wanted.has(name.toLowerCase()));
  if (obstacle) throw inputError(inTheWay(directory, obstacle));
  const unfinished = foreign.filter((name) => UNFINISHED.test(name));
  for (const name of [...ours, ...unfinished]) rmSync(join(directory, name));
  writeWhole(directory, MANIFEST, MANIFEST_HEADER);
}

/** Node's own recursive mkdir never returns where a parent exists yet takes no children. */
function createFolder(directory: string): void {
  if (existsSync(directory)) return;
  if (dirname(directory) !== directory) createFolder(dirname(directory));
  try {
    mkdirSync(directory);
  } catch (error) {
    // Another run may have made a shared parent meanwhile.
    if (!existsSync(directory)) throw error;
  }
}

function inTheWay(directory: string, name: string): string {
  return `${join(directory, name)} is in the way: Slabwise did not write it, or it has been changed since. Move it, or choose another folder.`;
}
