import type { Hash } from 'node:crypto';
import { lstatSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { computationError, inputError, type OutputFolder } from '@slabwise/core';
import { CHECKPOINT, digestOf, readIfFile, recordFile, startHash } from './manifest.js';
import { clearFolder, inTheWay, rollBack } from './prepare-folder.js';
import {
  dropSpares,
  isPlainName,
  makeSpare,
  serialsIn,
  type FileState,
  type Snapshot,
} from './snapshots.js';
import { systemCause } from './system-errors.js';
import { replaceTail, writeWhole } from './whole-writes.js';

/** An output folder that can be taken back to the moment of its checkpoint. */
export interface DiskFolder extends OutputFolder {
  snapshot(): Snapshot;
  /** Replaces the checkpoint. Until the next one, the folder can go back to any of the snapshots. */
  commit(checkpoint: Uint8Array, snapshots: readonly Snapshot[]): Promise<void>;
}

/**
 * Creates the folder and removes what an earlier run left in it. Given the snapshots of its
 * checkpoint, it goes back to the first of them instead. No other file is ever changed: if one has
 * a name in `planned`, or the folder is not writable, this throws and removes nothing.
 */
export function openOutputFolder(
  directory: string,
  planned: readonly string[] = [],
  committed: readonly Snapshot[] = [],
): DiskFolder {
  const found = prepare(directory, planned, committed[0]);
  const nameToFile = new Map(found.map((file) => [file.name, file]));
  /** Of the bodies of the files that are growing. */
  const nameToHash = new Map<string, Hash>();
  let needed = serialsIn(committed);
  let lastSerial = [...needed].reduce((most, serial) => Math.max(most, serial), 0);
  let hasSpares = committed.length > 0;

  function claim(name: string): void {
    if (!isPlainName(name) || name === CHECKPOINT) {
      throw inputError(
        `a writer asked for the file "${name}". Give it a plain name of its own, with no path.`,
      );
    }
    if (!nameToFile.has(name) && lstatSync(join(directory, name), { throwIfNoEntry: false })) {
      throw computationError(inTheWay(directory, name));
    }
  }

  function spareIfNeeded(file: FileState | undefined): void {
    if (!file || !needed.has(file.serial)) return;
    makeSpare(directory, file);
    hasSpares = true;
  }

  function write(name: string, body: Uint8Array | string, closing = ''): void {
    claim(name);
    spareIfNeeded(nameToFile.get(name));
    const hash = startHash(body);
    recordFile(directory, name, digestOf(hash, closing));
    writeWhole(directory, name, closing ? `${body}${closing}` : body);
    const length = Buffer.byteLength(body);
    nameToFile.set(name, { name, serial: ++lastSerial, length, digest: digestOf(hash), closing });
    nameToHash.delete(name);
  }

  function append(name: string, text: string, closing: string): void {
    const file = nameToFile.get(name);
    if (!file) return write(name, text, closing);
    const path = join(directory, name);
    const before = nameToHash.get(name) ?? startHash(readFileSync(path).subarray(0, file.length));
    const hash = before.copy().update(text);
    recordFile(directory, name, digestOf(hash, closing));
    replaceTail(path, file.length, file.closing, text + closing);
    const length = file.length + Buffer.byteLength(text);
    nameToFile.set(name, { ...file, length, digest: digestOf(hash), closing });
    nameToHash.set(name, hash);
  }

  function remove(name: string): void {
    if (!nameToFile.has(name)) return;
    spareIfNeeded(nameToFile.get(name));
    rmSync(join(directory, name), { force: true });
    nameToFile.delete(name);
  }

  function commit(checkpoint: Uint8Array, snapshots: readonly Snapshot[]): void {
    writeWhole(directory, CHECKPOINT, checkpoint, { flush: true });
    needed = serialsIn(snapshots);
    if (hasSpares) dropSpares(directory, needed);
  }

  async function explained<T>(verb: string, name: string, action: () => T): Promise<T> {
    try {
      return action();
    } catch (error) {
      throw computationError(`cannot ${verb} ${join(directory, name)}: ${systemCause(error)}.`);
    }
  }

  return {
    write: (name, content) => explained('write', name, () => write(name, content)),
    append: (name, text, closing = '') =>
      explained('write', name, () => append(name, text, closing)),
    read: (name) =>
      explained('read', name, () => {
        const bytes = nameToFile.has(name) ? readIfFile(directory, name) : undefined;
        // Node's own buffers may share their memory, and do not copy on `slice`.
        return bytes && new Uint8Array(bytes);
      }),
    remove: (name) => explained('remove', name, () => remove(name)),
    snapshot: () => [...nameToFile.values()],
    commit: (checkpoint, snapshots) =>
      explained('write', CHECKPOINT, () => commit(checkpoint, snapshots)),
  };
}

function prepare(directory: string, planned: readonly string[], snapshot?: Snapshot): Snapshot {
  try {
    if (snapshot) return rollBack(directory, planned, snapshot);
    clearFolder(directory, planned);
    return [];
  } catch (error) {
    const cure = snapshot ? 'Mend that, and resume again.' : 'Choose another folder.';
    throw inputError(`cannot write to ${directory}: ${systemCause(error)}. ${cure}`);
  }
}
