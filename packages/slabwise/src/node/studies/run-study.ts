import type { RunResult } from '@slabwise/core';
import type { Problem } from '../../problem.js';
import { showProgress } from '../progress.js';
import { solve } from '../threads.js';
import { quantitiesIn, type Study, type StudyContext } from './study.js';

/** Every run of a study goes through here, to show its progress and its warnings. */
export async function runShown(
  problem: Problem,
  { flags, terminal, ...options }: StudyContext,
  keep?: (partial: RunResult) => void,
): Promise<RunResult> {
  const run = solve(problem, {
    ...options,
    signal: terminal.signal,
    threads: flags.threads,
    pluginModules: flags.plugin,
  });
  const progress = showProgress(terminal, run.slabCount);
  try {
    for await (const slab of run) {
      progress.warn(run.warnings);
      // A log has a line for each run already, and needs none for slabs.
      if (terminal.columns) progress.advance(slab);
    }
    return run.summary();
  } finally {
    progress.warn(run.warnings);
    progress.close();
    if (run.summary().steps.length > 0) keep?.(run.summary());
  }
}

export const runStudy: Study<RunResult> = {
  missing: 'outside',
  check: (problem, context) => void solve(problem, { ...context, threads: 1 }),
  compute: runShown,
  quantities({ unknownsMax, errors, steps }) {
    const { volume, integrals, probes } = steps[steps.length - 1];
    return [
      ...quantitiesIn(errors, 'errors', true),
      ...quantitiesIn({ integrals, probes, volume, unknownsMax }),
    ];
  },
};
