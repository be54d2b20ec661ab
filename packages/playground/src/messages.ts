import type { Path, RunResult, Step } from '@slabwise/core';
import type { PackedMesh } from '@slabwise/viewer';
import type { IndexedFrame } from '@slabwise/viewer/internal';

/** A problem's text, and what to change in it, as `--set` would. */
export interface Task {
  readonly text: string;
  readonly settings: readonly string[];
}

export interface Request extends Task {
  readonly kind: 'check' | 'solve';
}

/** What is wrong, and where: at a key, or else on a line. */
export interface Fault {
  readonly message: string;
  readonly path?: Path;
  readonly line?: number;
}

/** The name and the summary of each method. */
export type Menu = Readonly<Record<keyof Methods, readonly (readonly [string, string])[]>>;

export interface Methods {
  readonly stabilisation: string;
  readonly scheme: string;
}

export interface SlabReply {
  readonly kind: 'slab';
  readonly count: number;
  readonly step: Step;
  readonly warnings: readonly string[];
  /** Only with the first slab. */
  readonly mesh?: PackedMesh;
  readonly frames?: readonly IndexedFrame[];
  /** With frames, the indices of all that are to be kept. */
  readonly kept?: readonly number[];
}

export type Reply =
  | { readonly kind: 'checked'; readonly menu: Menu; readonly fault?: Fault }
  | SlabReply
  | { readonly kind: 'done'; readonly result: RunResult }
  | { readonly kind: 'failed'; readonly fault: Fault; readonly warnings: readonly string[] };
