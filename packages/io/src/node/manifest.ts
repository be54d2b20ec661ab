import { createHash, type Hash } from 'node:crypto';
import { appendFileSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Lists a digest and a name for each state in which we have left a file of the folder. */
export const MANIFEST = '.slabwise-files';
export const MANIFEST_HEADER = 'slabwise output, format 1\n';
export const CHECKPOINT = 'checkpoint.slabwise';

export function startHash(content: Uint8Array | string = ''): Hash {
  return createHash('sha256').update(content);
}

/** Of what a hash has taken so far, and an ending. The hash stays as it is. */
export function digestOf(hash: Hash, ending = ''): string {
  return hash.copy().update(ending).digest('base64url').slice(0, 16);
}

/** Called before the file is written, so that a kill at any moment leaves none unaccounted for. */
export function recordFile(directory: string, name: string, digest: string): void {
  // The break comes first, since a full disk may have cut the line before short.
  appendFileSync(join(directory, MANIFEST), `\n${digest} ${name}`);
}

/** Undefined for a folder or a link too. */
export function readIfFile(directory: string, name: string): Buffer | undefined {
  const file = join(directory, name);
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
}

export interface Survey {
  readonly hasManifest: boolean;
  readonly ours: readonly string[];
  readonly foreign: readonly string[];
  /** The file that a kill may have caught in the middle of a change. */
  readonly lastChanged?: string;
}

/** Sorts a folder's entries. A file is ours only if it is exactly as an earlier run wrote it. */
export function surveyFolder(directory: string, skipped: ReadonlySet<string> = new Set()): Survey {
  const names = readdirSync(directory).filter((name) => !skipped.has(name));
  const manifest = readIfFile(directory, MANIFEST)?.toString();
  if (!manifest?.startsWith(MANIFEST_HEADER))
    return { hasManifest: false, ours: [], foreign: names };

  const lines = manifest.split('\n');
  const recorded = lines.map((line) => line.slice(line.indexOf(' ') + 1));
  const [states, listed] = [new Set(lines), new Set(recorded)];
  const survey = { ours: [] as string[], foreign: [] as string[] };
  for (const name of names) {
    if (name === MANIFEST) continue;
    const content = listed.has(name) ? readIfFile(directory, name) : undefined;
    // A power cut leaves the latest files empty.
    const untouched =
      content && (content.length === 0 || states.has(`${digestOf(startHash(content))} ${name}`));
    survey[untouched || name === CHECKPOINT ? 'ours' : 'foreign'].push(name);
  }
  return { hasManifest: true, ...survey, lastChanged: recorded.at(-1) };
}
