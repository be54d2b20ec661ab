import { join, parse } from 'node:path';
import type { RunResult, Slab } from '@slabwise/core';

import { showProgress, warningLines } from '../progress.js';

import { count, summariseRun } from '../summaries.js';
import { ExitStatus, printableJson, printableLines, type Terminal } from '../terminal.js';
import { solve } from '../threads.js';
import { withProblem, type ProblemFlags } from './with-problem.js';

export interface RunFlags extends ProblemFlags {
  readonly out?: string;
  readonly resume?: boolean;
  readonly threads?: number;
}

const HOW_TO_RESUME = 'To go on, add --resume.';

export async function runCommand(
  file: string,
  flags: RunFlags,
  terminal: Terminal,
): Promise<number> {
  const directory = flags.out ?? (flags.json ? undefined : defaultFolder(file));
  let kept: string | undefined;

  const status = await withProblem(
    file,
    flags,
    terminal,
    async (problem, plugins, readFile, problemText) => {
      const run = solve(problem, {
        plugins,
        readFile,
        signal: terminal.signal,
        threads: flags.threads,
        pluginModules: flags.plugin,
      });
      const progress = showProgress(terminal, run.slabCount);
      const onSlab = (slab: Slab): void => {
        progress.warn(run.warnings);
        progress.advance(slab);
        if (!directory) return;
        kept = `Kept ${count(slab.index + 1, 'finished step')} of ${slab.count} in ${directory}.`;
        terminal.lastWords(`${kept} ${HOW_TO_RESUME}`);
      };
      const onStart = (resumedFrom: number, warnings: readonly string[]): void => {
        progress.close();
        terminal.err(warningLines(warnings));
        if (resumedFrom > 0)
          terminal.err(`Restored ${resumedFrom} of ${count(run.slabCount, 'slab')}.\n`);
      };
      const { resume } = flags;
      // The run itself does not know of a failure to write.
      let ending: Partial<RunResult> = { status: 'failed' };
      try {
        if (directory) {
          const { saveRun } = await import('../save-run.js');
          await saveRun(run, directory, { plugins, problemText, resume, onStart, onSlab });
        } else for await (const slab of run) onSlab(slab);
        ending = {};
      } finally {
        progress.warn(run.warnings);
        progress.close();
        const result = run.summary();
        // A slab that failed would fail again.
        if (kept && result.status !== 'failed') kept += ` ${HOW_TO_RESUME}`;
        if (flags.json && result.steps.length > 0)
          terminal.out(printableJson({ ...result, ...(!terminal.signal.aborted && ending) }));
      }
      if (directory && !flags.json) terminal.out(summariseRun(run.summary(), directory));
    },
  );
  if (status !== ExitStatus.done && kept) terminal.err(printableLines([kept]));
  return status;
}

function defaultFolder(file: string): string {
  return join('output', parse(file).name.replace(/^\.+/, '') || 'run');
}
