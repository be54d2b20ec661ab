import type { Mesh } from './mesh.js';
import type { Point } from './shape.js';

/** A number if the equation has one scalar field, and else each field by name. Null outside the domain. */
export type Probe = number | Readonly<Record<string, number | readonly number[]>> | null;

/** One row of a run's history, taken at the end of a slab. */
export interface Step {
  readonly t: number;
  /** Free unknowns in space and time. */
  readonly unknowns: number;
  /** Of the linear solver; 0 for a direct one. */
  readonly iterations: number;
  /** Present if the equation is nonlinear. */
  readonly newtonSteps?: number;
  readonly volume: number;
  readonly integrals: Readonly<Record<string, number>>;
  readonly probes: Readonly<Record<string, Probe>>;
  /** The force on each boundary that the report asks for. */
  readonly forces?: Readonly<Record<string, readonly number[]>>;
  /** The L2 error at `t`. Present if the run computes `l2SpaceTime`. */
  readonly error?: number;
}

/** The first three are the first field's. Each other field has its final L2 error under a key of its own. */
export interface ErrorNorms {
  readonly l2Final?: number;
  readonly l2SpaceTime?: number;
  readonly dg?: number;
  readonly pressure?: number;
  readonly [field: string]: number | undefined;
}

export interface RunResult {
  /** The version of this format. */
  readonly version: 1;
  readonly title?: string;
  /** Anything but `done` holds the steps that were finished. */
  readonly status: 'done' | 'failed' | 'interrupted';
  readonly unknownsMax: number;
  /** Empty without an exact solution. */
  readonly errors: ErrorNorms;
  readonly warnings: readonly string[];
  /** `total`, and its split by phase. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The largest value over all slabs of each figure that the methods report. */
  readonly statistics: Readonly<Record<string, number>>;
  /** The number of slabs restored from a checkpoint. */
  readonly resumedFrom: number;
  readonly steps: readonly Step[];
}

/** The solution on the domain itself, as small quadrilaterals or hexahedra. */
export interface Picture {
  readonly dimension: number;
  /** x0, y0, x1, y1, ... */
  readonly points: Float64Array;
  /** 2^d points per cell, first axis fastest, positively oriented. Sides may collapse. */
  readonly cells: Int32Array;

  /** With two phases, the last is `phase`: 0 inside and 1 outside. A field is 0 in a phase that lacks it. */
  readonly fields: readonly {
    readonly name: string;
    readonly components: number;
    readonly values: Float64Array;
  }[];
}

/** How the method saw the background mesh on one slab. */
export interface Layers {
  readonly mesh: Mesh;
  /** A `CellStatus` per cell, at the given time. */
  readonly status: Uint8Array;
  /** The root of each cell's aggregate, or -1 for a cell that stands alone. With two phases, the inside's. */
  readonly cellToRoot?: Int32Array;
}

/** The solution on one slab. A steady problem has one slab, with start = end = 0. */
export interface Slab {
  readonly index: number;
  /** How many slabs the run has. */
  readonly count: number;
  readonly start: number;
  readonly end: number;
  readonly step: Step;
  /** The first field's first component, or null outside the domain. `time` defaults to `end`. */
  value(point: Point, time?: number): number | null;
  /** The components of every field, or null outside the domain. */
  fields(point: Point, time?: number): Record<string, number[]> | null;
  picture(time?: number): Picture;
  layers(time?: number): Layers;
}

/** A flat folder. Each file appears whole or not at all. */
export interface OutputFolder {
  write(name: string, content: Uint8Array | string): Promise<void>;
  /**
   * Grows a file, or starts it, at a cost that does not depend on its length. The file then ends
   * with `closing`, which the next call replaces.
   */
  append(name: string, text: string, closing?: string): Promise<void>;
  /** A file of this run, also from before it was resumed. Undefined if it is not there. */
  read(name: string): Promise<Uint8Array | undefined>;
  /** Removes a file of this run, if it is there. */
  remove(name: string): Promise<void>;
}

/** What a writer is told of the run that it stores. */
export interface RunInfo {
  readonly title?: string;
  /** The problem as its user wrote it. */
  readonly problemText?: string;
  readonly slabCount: number;
  /**
   * Present if the run goes on from a checkpoint. The folder is then as it was when `save` gave
   * `state`, whatever was written or removed later, less any file that the user has deleted. The
   * next slab is number `steps.length`. There may be none, and `slabCount` may have grown. `state`
   * is undefined if the checkpoint has none for this writer.
   */
  readonly restored?: { readonly steps: readonly Step[]; readonly state: unknown };
}

/** Stores one run. */
export interface Writer {
  slab?(slab: Slab): Promise<void>;
  /**
   * Small JSON state for a checkpoint, which comes back as `restored.state`. It is called between
   * slabs, as often as after each, and before `finish`. Keep bulky state in files of the folder.
   */
  save?(): Promise<unknown>;
  /** Called once, also after a failure or an interruption. */
  finish?(result: RunResult): Promise<void>;
}

export interface OutputFormat {
  /** The files that a run will write, so that a clash with a user's file shows before it starts. */
  files?(slabCount: number): readonly string[];
  open(folder: OutputFolder, run: RunInfo): Writer;
}
