import type { RunInfo, RunResult, Slab, Writer } from '@slabwise/core';
import { createScope } from '@slabwise/expression';
import { openOutputFolder } from '@slabwise/io/node';
import { registryWith, type PluginOptions } from '../default-plugins.js';
import { createKit } from '../resolve/kit.js';
import { createFromEntry } from '../resolve/slots.js';
import type { Run } from '../solve.js';

export interface SaveOptions extends PluginOptions {
  /** The problem as its user wrote it, for the writers that show it. */
  readonly problemText?: string;
  /** Called when a slab's files are in place. */
  onSlab?(slab: Slab): void;
}

/**
 * Computes what is left of a run, and gives it to every writer of the plugins. After a failure or
 * an interruption the folder holds the finished steps.
 */
export async function saveRun(
  run: Run,
  directory: string,
  options: SaveOptions = {},
): Promise<RunResult> {
  const writers = openWriters(
    directory,
    { title: run.summary().title, problemText: options.problemText, slabCount: run.slabCount },
    options,
  );
  let writing = false;
  try {
    for await (const slab of run) {
      writing = true;
      for (const writer of writers) await writer.slab?.(slab);
      writing = false;
      options.onSlab?.(slab);
    }
  } catch (error) {
    const partial: RunResult = writing ? { ...run.summary(), status: 'failed' } : run.summary();
    // A second failure here, as on a full disk, must not hide the first.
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

function openWriters(directory: string, run: RunInfo, options: PluginOptions): Writer[] {
  const registry = registryWith(options);
  const kit = createKit({ scope: createScope({}, { dimension: 3, lengthScale: 1, timeScale: 1 }) });
  const formats = registry
    .names('writers')
    .map((name) => createFromEntry(registry.find('writers', name), {}, kit, {}));
  const planned = formats.flatMap((format) => format.files?.(run.slabCount) ?? []);
  const folder = openOutputFolder(directory, planned);
  return formats.map((format) => format.open(folder, run));
}
