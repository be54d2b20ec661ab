import { Worker } from 'node:worker_threads';
import { ERASE_LINE, ExitStatus, printableLines } from './terminal.js';

import { THREAD_LIMITS } from './thread-limits.js';

export interface LaunchData {
  readonly argv: readonly string[];
  readonly columns?: number;
}

export interface WorkerMessage {
  readonly kind: 'out' | 'err' | 'lastWords';
  readonly text: string;
}

/** How long an interrupted command has to finish its slab and write its result. */
const GRACE_MILLISECONDS = 3000;

const SIGNAL_TO_STATUS = { SIGINT: ExitStatus.interrupted, SIGTERM: 143 };

/**
 * Runs the command line on a thread of its own. This one stays free, so Ctrl-C works in the middle
 * of a long slab, and running out of memory ends in a message.
 */
export function launch(argv: readonly string[]): void {
  const { stderr, env } = process;
  const columns = stderr.isTTY && env.TERM !== 'dumb' ? stderr.columns || 80 : undefined;
  const workerData: LaunchData = { argv, columns };
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData,
    stdout: true,
    resourceLimits: THREAD_LIMITS,
  });
  let lastWords: string[] = [];
  let status: number | undefined;

  function complain(message: string, failure: number): void {
    stderr.write(
      (columns ? ERASE_LINE : '') + printableLines([`slabwise: ${message}`, ...lastWords]),
    );
    process.exitCode = status ??= failure;
  }

  // A reader that has gone away, such as `head`, is no reason to lose a run.
  stderr.on('error', () => undefined);
  worker.on('message', ({ kind, text }: WorkerMessage) => {
    if (kind === 'lastWords') lastWords = [text];
    else if (kind === 'err') stderr.write(text);
    else
      writeOutput(text, (cause) =>
        complain(`cannot write the output: ${cause}`, ExitStatus.failed),
      );
  });
  // What a plugin prints must not spoil the JSON on standard output.
  worker.stdout.on('data', (chunk: Buffer) => stderr.write(chunk));
  worker.on('error', (error) => complain(explainCrash(error), ExitStatus.failed));
  worker.on('exit', (code) => {
    if (code === ExitStatus.stuck)
      complain('a plugin gave a promise that never settles.', ExitStatus.failed);
    process.exitCode = status ?? code;
  });

  for (const [signal, signalStatus] of Object.entries(SIGNAL_TO_STATUS)) {
    process.on(signal, () => {
      if (status !== undefined) return;
      status = signalStatus;
      worker.postMessage('stop');
      const cutOff = (): void => {
        complain('interrupted in the middle of a step.', signalStatus);
        process.exit();
      };
      setTimeout(cutOff, GRACE_MILLISECONDS).unref();
    });
  }
}

function writeOutput(text: string, onFailure: (cause: string) => void): void {
  process.stdout.once('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') onFailure(error.message);
  });
  process.stdout.write(text);
}

function explainCrash(error: NodeJS.ErrnoException | null): string {
  return error?.code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? 'out of memory. Use fewer cells or a lower order, or raise --max-old-space-size in NODE_OPTIONS.'
    : `unexpected error: ${error?.message ?? error}`;
}
