import { join } from 'node:path';
import { inputError, isSlabwiseError, type OutputFormat, type Writer } from '@slabwise/core';
import { openOutputFolder } from '@slabwise/io/node';
import { CHECKPOINT, readCheckpoint, type Snapshot } from '@slabwise/io/node/internal';
import { openCheckpoint } from '../checkpoints/keeper.js';
import { registryWith } from '../default-plugins.js';
import { plainKit } from '../resolve/kit.js';
import { amend } from '../resolve/paths.js';
import { createFromEntry } from '../resolve/slots.js';
import type { Run } from '../solve.js';
import type { SaveOptions } from './save-run.js';
import { count } from './summaries.js';

export interface Output {
  readonly writers: readonly Writer[];
  readonly warnings: readonly string[];
  /** Writes a checkpoint. Every writer must have had every finished slab. */
  keep(): Promise<void>;
}

/** The output after some slabs. A checkpoint's note has one for each state that a run may start from. */
interface Moment {
  readonly slabs: number;
  readonly files: Snapshot;
  /** As JSON. */
  readonly writerToState: ReadonlyMap<string, string | undefined>;
}

/** An unfinished run that took longer than this is not thrown away unasked. */
const PRECIOUS_SECONDS = 300;

/** Readies a folder and the writers for a run, and with `resume` restores all three. */
export async function openOutput(
  run: Run,
  directory: string,
  options: SaveOptions,
): Promise<Output> {
  const formats = formatsOf(options);
  if (!options.resume) guardUnfinishedRun(directory);
  const saved = options.resume ? await restore(run, directory) : undefined;
  const { title, resumedFrom, steps } = run.summary();
  const restored = saved?.find(({ slabs }) => slabs === resumedFrom);
  let settled = saved?.find(({ slabs }) => slabs === run.settledSlabs);
  const moments = (latest: Moment): Moment[] =>
    settled && settled.slabs < latest.slabs ? [latest, settled] : [latest];

  const { slabCount } = run;
  const planned = [...formats.values()].flatMap((format) => format.files?.(slabCount) ?? []);
  const committed = restored ? moments(restored).map(({ files }) => files) : [];
  const folder = openOutputFolder(directory, [CHECKPOINT, ...planned], committed);
  const present = new Set(folder.snapshot().map(({ name }) => name));
  const missing = restored?.files.filter(({ name }) => !present.has(name)) ?? [];
  if (restored) await folder.commit(run.checkpoint(moments(restored)), committed);

  const writers = [...formats].map(([name, format]) => {
    const json = restored?.writerToState.get(name);
    const state: unknown = json && JSON.parse(json);
    const { problemText } = options;
    const past = restored && { restored: { steps, state } };
    return format.open(folder, { title, problemText, slabCount, ...past });
  });

  async function keep(): Promise<void> {
    const writerToState = new Map<string, string | undefined>();
    for (const [index, name] of [...formats.keys()].entries())
      writerToState.set(name, JSON.stringify(await writers[index].save?.()));
    const latest = { slabs: run.summary().steps.length, files: folder.snapshot(), writerToState };
    if (latest.slabs === run.settledSlabs) settled = latest;
    const note = moments(latest);
    await folder.commit(
      run.checkpoint(note),
      note.map(({ files }) => files),
    );
  }

  const warnings = [];
  if (options.resume && !saved)
    warnings.push(`${directory} holds no checkpoint, so the run starts from the beginning.`);
  if (missing.length > 0) {
    warnings.push(
      `${directory} has lost ${count(missing.length, 'file')} of the finished steps, such as ${missing[0].name}. Their pictures are not drawn again.`,
    );
  }
  return { writers, warnings, keep };
}

function formatsOf(options: SaveOptions): Map<string, OutputFormat> {
  const registry = registryWith(options);
  const kit = plainKit();
  return new Map(
    registry
      .names('writers')
      .map((name) => [name, createFromEntry(registry.find('writers', name), {}, kit, {})]),
  );
}

async function restore(run: Run, directory: string): Promise<Moment[] | undefined> {
  const bytes = readCheckpoint(directory);
  try {
    const note = bytes && (await run.restore(bytes));
    return bytes && (Array.isArray(note) ? note : []);
  } catch (error) {
    if (!isSlabwiseError(error) || error.path?.length) throw error;
    const message = `cannot resume from ${join(directory, CHECKPOINT)}: ${error.message}`;
    throw amend(error, { message });
  }
}

/** To be called before a folder is cleared. */
export function guardUnfinishedRun(directory: string): void {
  let checkpoint;
  try {
    const bytes = readCheckpoint(directory);
    checkpoint = bytes && openCheckpoint(bytes);
  } catch {
    // There is no run to lose.
  }
  if (!checkpoint) return;
  const { slabs, seconds } = checkpoint.latest;
  const total = checkpoint.times.length - 1;
  if (slabs >= total || seconds < PRECIOUS_SECONDS) return;
  throw inputError(
    `${directory} holds an unfinished run: ${slabs} of ${total} slabs, which took ${Math.round(seconds / 60)} minutes. Go on with --resume, choose another folder, or delete its ${CHECKPOINT}.`,
  );
}
