import { createHash, type Hash } from 'node:crypto';
import { appendFileSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Lists a digest and a name for each state in which we have left a file of the folder. */
export const MANIFEST = '.slabwise-files';
export const MANIFEST_HEADER = 'slabwise output, format 1\n';

export function startDigest(content: Uint8Array | string = ''): Hash {
  return createHash('sha256').update(content);
}

function manifestLine(name: string, digest: Hash): string {
  return `${digest.digest('base64url').slice(0, 16)} ${name}`;
}

/** Called before the file is written, so that a kill at any moment leaves none unaccounted for. */
export function recordFile(directory: string, name: string, digest: Hash): void {
  appendFileSync(join(directory, MANIFEST), `${manifestLine(name, digest)}\n`);
}

/** Sorts a folder's entries. A file is ours only if it is exactly as an earlier run wrote it. */
export function surveyFolder(directory: string): { ours: string[]; foreign: string[] } {
  const names = readdirSync(directory);
  const read = (name: string): Buffer | undefined =>
    lstatSync(join(directory, name)).isFile() ? readFileSync(join(directory, name)) : undefined;
  const manifest = names.includes(MANIFEST) ? read(MANIFEST)?.toString() : undefined;
  if (!manifest?.startsWith(MANIFEST_HEADER)) return { ours: [], foreign: names };

  const lines = new Set(manifest.split('\n'));
  const listed = new Set([...lines].map((line) => line.slice(line.indexOf(' ') + 1)));
  const survey = { ours: [] as string[], foreign: [] as string[] };
  for (const name of names) {
    if (name === MANIFEST) continue;
    const content = listed.has(name) ? read(name) : undefined;
    const untouched = content && lines.has(manifestLine(name, startDigest(content)));
    survey[untouched ? 'ours' : 'foreign'].push(name);
  }
  return survey;
}
