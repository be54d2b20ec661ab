import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { inputError } from '@slabwise/core';
import {
  CHECKPOINT,
  digestOf,
  MANIFEST,
  MANIFEST_HEADER,
  readIfFile,
  recordFile,
  startHash,
  surveyFolder,
} from './manifest.js';
import { isPlainName, SPARE, spareName, type FileState, type Snapshot } from './snapshots.js';
import { replaceTail, UNFINISHED, writeWhole } from './whole-writes.js';

/** Where the body of a snapshot's file was found. */
interface Find {
  readonly file: FileState;
  readonly source: string;
  /** Whether it also ends as it did. */
  readonly exact: boolean;
  /** Of the file as it was. */
  readonly wholeDigest: string;
}

/** Creates the folder, and removes what an earlier run left in it. */
export function clearFolder(directory: string, planned: readonly string[]): void {
  createFolder(resolve(directory));
  const { ours, foreign } = surveyFolder(directory);
  refuseClashes(directory, foreign, planned);
  const debris = foreign.filter((name) => UNFINISHED.test(name) || SPARE.test(name));
  // No checkpoint may outlive its files.
  const first = ours.filter((name) => name === CHECKPOINT);
  for (const name of new Set([...first, ...ours, ...debris])) rmSync(join(directory, name));
  writeWhole(directory, MANIFEST, MANIFEST_HEADER);
}

/** Takes the folder back to a snapshot, and gives the files that it found. A kill on the way does no harm. */
export function rollBack(
  directory: string,
  planned: readonly string[],
  snapshot: Snapshot,
): Snapshot {
  const candidates = snapshot.flatMap(
    (file) => find(directory, file, file.name) ?? find(directory, file, spareName(file)) ?? [],
  );
  const intact = candidates.filter(({ file, source, exact }) => exact && source === file.name);
  const survey = surveyFolder(directory, new Set([CHECKPOINT, ...namesOf(intact)]));
  const grown = candidates.filter(({ file, source }) => source === file.name);
  const torn = namesOf(grown).find((name) => name === survey.lastChanged);
  const foreign = new Set(survey.foreign.filter((name) => name !== torn));
  refuseClashes(directory, [...foreign], planned);

  const finds = candidates.filter(({ file }) => !foreign.has(file.name));
  const kept = new Set(namesOf(finds));
  for (const name of survey.ours) if (!kept.has(name)) rmSync(join(directory, name));
  for (const name of foreign) if (UNFINISHED.test(name)) rmSync(join(directory, name));
  if (!survey.hasManifest) writeWhole(directory, MANIFEST, MANIFEST_HEADER);
  for (const { file, source, exact, wholeDigest } of finds) {
    if (exact && source === file.name && survey.hasManifest) continue;
    recordFile(directory, file.name, wholeDigest);
    if (source !== file.name) renameSync(join(directory, source), join(directory, file.name));
    if (!exact) replaceTail(join(directory, file.name), file.length, file.closing, file.closing);
  }
  return finds.map(({ file }) => file);
}

function find(directory: string, file: FileState, source: string): Find | undefined {
  if (!isPlainName(file.name) || !SPARE.test(spareName(file))) return undefined;
  const content = readIfFile(directory, source);
  const hash = content && startHash(content.subarray(0, file.length));
  if (!hash || digestOf(hash) !== file.digest) return undefined;
  const exact = content.subarray(file.length).equals(Buffer.from(file.closing));
  return { file, source, exact, wholeDigest: digestOf(hash, file.closing) };
}

function namesOf(finds: readonly Find[]): string[] {
  return finds.map(({ file }) => file.name);
}

function refuseClashes(
  directory: string,
  foreign: readonly string[],
  planned: readonly string[],
): void {
  // Many file systems ignore case.
  const wanted = new Set([MANIFEST, ...planned].map((name) => name.toLowerCase()));
  const obstacle = foreign.find((name) => wanted.has(name.toLowerCase()));
  if (obstacle) throw inputError(inTheWay(directory, obstacle));
}

export function inTheWay(directory: string, name: string): string {
  return `${join(directory, name)} is in the way: Slabwise did not write it, or it has been changed since. Move it, or choose another folder.`;
}

/** Node's own recursive mkdir never returns where a parent exists yet takes no children. */
export function createFolder(directory: string): void {
  if (existsSync(directory)) return;
  if (dirname(directory) !== directory) createFolder(dirname(directory));
  try {
    mkdirSync(directory);
  } catch (error) {
    // Another run may have made a shared parent meanwhile.
    if (!existsSync(directory)) throw error;
  }
}
