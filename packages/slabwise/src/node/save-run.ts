import type { RunResult, Slab, Writer } from '@slabwise/core';
import type { PluginOptions } from '../default-plugins.js';
import type { Run } from '../solve.js';
import { openOutput } from './open-output.js';

export interface SaveOptions extends PluginOptions {
  /** The problem as its user wrote it, for the writers that show it. */
  readonly problemText?: string;
  /** Goes on from the folder's checkpoint. If it has none, the run starts from the beginning. */
  readonly resume?: boolean;
  /** Called when the folder is ready, with the number of slabs restored and any doubts about them. */
  onStart?(resumedFrom: number, warnings: readonly string[]): void;
  /** Called when a slab's files are in place. */
  onSlab?(slab: Slab): void;
}

/** A checkpoint grows with the steps, so they get rarer, to take at most this share of the time. */
const SHARE_FOR_CHECKPOINTS = 0.02;
/** One slow write must not leave a run without checkpoints. */
const LONGEST_WAIT_MILLISECONDS = 60_000;

/**
 * Computes what is left of a run, and gives it to every writer of the plugins. After a failure, an
 * interruption or a kill, the folder holds the finished steps and a checkpoint to resume from.
 */
export async function saveRun(
  run: Run,
  directory: string,
  options: SaveOptions = {},
): Promise<RunResult> {
  const { writers, warnings, keep } = await openOutput(run, directory, options);
  options.onStart?.(run.summary().resumedFrom, warnings);
  let due = 0;
  let writing = false;
  try {
    for await (const slab of run) {
      writing = true;
      for (const writer of writers) await writer.slab?.(slab);
      const before = performance.now();
      if (before >= due || slab.index + 1 === run.settledSlabs || slab.index + 1 === slab.count) {
        await keep();
        const wait = (performance.now() - before) / SHARE_FOR_CHECKPOINTS;
        due = before + Math.min(wait, LONGEST_WAIT_MILLISECONDS);
      }
      writing = false;
      options.onSlab?.(slab);
    }
  } catch (error) {
    const partial: RunResult = writing ? { ...run.summary(), status: 'failed' } : run.summary();
    // A second failure here, as on a full disk, must not hide the first.
    if (!writing && partial.steps.length > 0) await keep().catch(() => undefined);
    for (const writer of writers) await finish(writer, partial).catch(() => undefined);
    throw error;
  }
  const result = run.summary();
  for (const writer of writers) await finish(writer, result);
  return result;
}

async function finish(writer: Writer, result: RunResult): Promise<void> {
  await writer.finish?.(result);
}
