import { copyFileSync, linkSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** A file of a run: its body, and the closing text after it. */
export interface FileState {
  readonly name: string;
  /** Stays as the file grows, and changes when it is replaced. */
  readonly serial: number;
  /** Of the body. */
  readonly length: number;
  readonly digest: string;
  readonly closing: string;
}

/** A run's files at some moment, as plain data. */
export type Snapshot = readonly FileState[];

/** The name of a file that is replaced or removed, and that the checkpoint still needs. */
export const SPARE = /^\.slabwise-spare-(\d+)$/;

export function spareName({ serial }: FileState): string {
  return `.slabwise-spare-${serial}`;
}

/** No path, and no hidden file. */
export function isPlainName(name: string): boolean {
  return /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u.test(name);
}

export function serialsIn(snapshots: readonly Snapshot[]): Set<number> {
  const serials = new Set<number>();
  for (const snapshot of snapshots) for (const { serial } of snapshot) serials.add(serial);
  return serials;
}

export function makeSpare(directory: string, file: FileState): void {
  const [source, spare] = [file.name, spareName(file)].map((name) => join(directory, name));
  rmSync(spare, { force: true });
  try {
    linkSync(source, spare);
  } catch (error) {
    // The user has deleted it, or else the file system has no hard links.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') copyFileSync(source, spare);
  }
}

export function dropSpares(directory: string, needed: ReadonlySet<number>): void {
  for (const name of readdirSync(directory)) {
    const serial = SPARE.exec(name)?.[1];
    if (serial && !needed.has(Number(serial))) rmSync(join(directory, name));
  }
}
