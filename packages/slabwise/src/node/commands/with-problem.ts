import { dirname } from 'node:path';
import { formatPath, isSlabwiseError, type FileReader, type Plugin } from '@slabwise/core';
import type { Origin, ProblemDocument, ReadError } from '@slabwise/io';
import { fileReader, readProblemFile } from '@slabwise/io/node';
import type { Problem } from '../../problem.js';
import { loadPlugins } from '../load-plugins.js';
import { warningLines } from '../progress.js';
import { ExitStatus, printableLines, type Terminal } from '../terminal.js';

/** It is for editors and may hold a local path, so it stays out of a report that gets passed on. */
const SCHEMA_LINE = /^# yaml-language-server:.*\r?\n/;

/** What every command takes. */
export interface ProblemFlags {
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
  readonly json?: boolean;
}

const LONGEST_MESSAGE = 2000;

/** Loads a command's problem and plugins, and runs it. A failure names its place in the file. */
export async function withProblem(
  file: string,
  flags: ProblemFlags,
  terminal: Terminal,
  command: (
    problem: Problem,
    plugins: Plugin[],
    readFile: FileReader,
    problemText: string,
  ) => void | Promise<void>,
): Promise<number> {
  let document: ProblemDocument | undefined;
  async function work(): Promise<void> {
    document = await readProblemFile(file, flags.set);
    terminal.err(warningLines(document.warnings.map((warning) => `${file}: ${warning}`)));
    const plugins = await loadPlugins(flags.plugin ?? []);
    const problem = document.value as unknown as Problem;
    const problemText = document.text.replace(SCHEMA_LINE, '');
    await command(problem, plugins, fileReader(dirname(file)), problemText);
  }
  return withStatus(terminal, work, (error) => explain(error, file, document));
}

/** Runs a command, and turns a failure into a line and a status. */
export async function withStatus(
  terminal: Terminal,
  work: () => void | Promise<void>,
  word = (error: ReadError): string => `slabwise: ${error.message}`,
): Promise<number> {
  try {
    await work();
    return ExitStatus.done;
  } catch (error) {
    const { signal } = terminal;
    if (signal.aborted && error === signal.reason) {
      terminal.err('slabwise: interrupted.\n');
      return ExitStatus.interrupted;
    }
    if (!isSlabwiseError(error)) {
      terminal.err(printableLines(explainUnexpected(error)));
      return ExitStatus.failed;
    }
    terminal.err(printableLines([shorten(word(error))]));
    return error.kind === 'input' ? ExitStatus.badInput : ExitStatus.failed;
  }
}

/** `file:line: key: cause and cure` */
function explain(error: ReadError, file: string, document: ProblemDocument | undefined): string {
  const { message, path = [], origin } = error;
  if (!document) {
    const key = path.length > 0 ? `${formatPath(path)}: ` : '';
    return `${place(file, origin)}: ${key}${message}`;
  }
  // The library has put the key in the message already.
  return `${path.length > 0 ? place(file, document.locate(path)) : 'slabwise'}: ${message}`;
}

function place(file: string, origin: Origin | undefined): string {
  if (origin === 'setting') return '--set';
  return origin === undefined ? file : `${file}:${origin}`;
}

/** The place is at the start and the cure at the end, so the middle goes. */
function shorten(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, half)} ... ${text.slice(-half)}` : text;
}

function explainUnexpected(error: unknown): string[] {
  const { message = String(error), stack = message } = (error ?? {}) as Partial<Error>;
  if (process.env.SLABWISE_DEBUG) return stack.split('\n');
  if (/allocation failed|out of memory/i.test(message)) {
    return ['slabwise: out of memory. Use fewer cells or a lower order.'];
  }
  return [
    `slabwise: unexpected error: ${message}`,
    'This is a fault in Slabwise or in a plugin. Set SLABWISE_DEBUG=1 to see where.',
  ];
}
