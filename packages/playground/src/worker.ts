// The entry point of the Web Workers. Nothing imports it.
import { createRegistry, inputError, isSlabwiseError } from '@slabwise/core';
import { readProblem, type ReadError } from '@slabwise/io';
import { packMesh, type PackedMesh } from '@slabwise/viewer';
import { framesOf, fromBase64, isWanted, NO_FRAMES, select } from '@slabwise/viewer/internal';
import { defaultPlugins, solve, type Problem, type Run } from 'slabwise';
import type { Fault, Menu, Reply, Request, Task } from './messages.js';

/** In bytes. A tab that takes much more is closed without a word. */
const MEMORY_LIMIT = 2e9;
const ROOM_FOR_FRAMES = 100e6;

const reply = (message: Reply): void => postMessage(message);

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if (data.kind === 'check') check(data);
  else void stream(data);
});

function check(task: Task): void {
  const registry = createRegistry(defaultPlugins);
  const list = (kind: 'stabilisations' | 'timeSchemes'): Menu['scheme'] =>
    registry.names(kind).map((name) => [name, registry.find(kind, name).summary]);
  const menu = { stabilisation: list('stabilisations'), scheme: list('timeSchemes') };
  try {
    start(task);
    reply({ kind: 'checked', menu });
  } catch (error) {
    reply({ kind: 'checked', menu, fault: faultOf(error) });
  }
}

async function stream(task: Task): Promise<void> {
  let run: Run | undefined;
  let mesh: PackedMesh | undefined;
  let selection = NO_FRAMES;
  try {
    run = start(task);
    for await (const slab of run) {
      const { index, count, step } = slab;
      const news = { kind: 'slab', count, step, warnings: run.warnings } as const;
      if (!isWanted(selection, index, count)) {
        reply(news);
        continue;
      }
      mesh ??= packMesh(slab.layers().mesh);
      const frames = framesOf(slab, mesh);
      for (const [one, { data }] of frames)
        selection = select(selection, [one, data.length], count, ROOM_FOR_FRAMES);
      const kept = selection.kept.map(([one]) => one);
      reply({ ...news, frames, kept, mesh: index === 0 ? mesh : undefined });
    }
    reply({ kind: 'done', result: run.summary() });
  } catch (error) {
    reply({ kind: 'failed', fault: faultOf(error), warnings: run?.warnings ?? [] });
  }
}

function start({ text, settings }: Task): Run {
  const problem = readProblem(text, settings).value as unknown as Problem;
  return solve(problem, { readFile, memoryLimit: MEMORY_LIMIT });
}

function readFile(path: string): Uint8Array {
  const files = FILE_TO_CONTENT;
  if (Object.hasOwn(files, path)) return fromBase64(files[path]);
  throw inputError(
    `the playground has only the files ${Object.keys(files).join(', ')}. For one of your own, use slabwise run.`,
  );
}

function faultOf(error: unknown): Fault {
  if (!isSlabwiseError(error)) return { message: `unexpected error: ${String(error)}` };
  const { message, path, origin }: ReadError = error;
  return { message, path, line: typeof origin === 'number' ? origin : undefined };
}
