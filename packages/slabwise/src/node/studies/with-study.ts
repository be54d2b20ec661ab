import type { OutputFolder } from '@slabwise/core';
import { numbersToCsv, plotSvg, type Plot } from '@slabwise/io/internal';
import { openOutputFolder } from '@slabwise/io/node';
import type { Problem } from '../../problem.js';
import { withProblem } from '../commands/with-problem.js';
import { guardUnfinishedRun } from '../open-output.js';
import { printableJson, printableLines, type Terminal } from '../terminal.js';
import { machineMemory } from '../threads.js';
import type { StudyContext, StudyFlags } from './study.js';

/** A study's result, in each form that it is given. */
export interface Findings {
  readonly json: unknown;
  readonly lines: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (number | null | undefined)[])[];
  readonly plot: Plot;
}

export interface Outlet {
  /** Present with `--out`. */
  readonly folder?: OutputFolder;
  /** Rewrites the files. The last findings are printed when the command ends, however it ends. */
  update(findings: Findings): Promise<void>;
}

/** Clears the output folder for NAME.json, NAME.csv, NAME.svg and more files. Check the input first. */
export type OpenOutlet = (name: string, moreFiles?: readonly string[]) => Outlet;

/** `withProblem` for a command whose findings grow as it goes. */
export function withStudy(
  file: string,
  flags: StudyFlags,
  terminal: Terminal,
  command: (problem: Problem, context: StudyContext, open: OpenOutlet) => Promise<void>,
): Promise<number> {
  const whereabouts = flags.out ? [`The output is in ${flags.out}.`] : [];
  let latest: Findings | undefined;

  const open: OpenOutlet = (name, moreFiles = []) => {
    const [json, csv, svg] = ['json', 'csv', 'svg'].map((ending) => `${name}.${ending}`);
    if (flags.out) guardUnfinishedRun(flags.out);
    const folder = flags.out
      ? openOutputFolder(flags.out, [json, csv, svg, ...moreFiles])
      : undefined;
    return {
      folder,
      async update(findings) {
        latest = findings;
        await folder?.write(json, `${JSON.stringify(findings.json, null, 2)}\n`);
        await folder?.write(csv, numbersToCsv(findings.columns, findings.rows));
        await folder?.write(svg, plotSvg(findings.plot));
        if (folder) terminal.lastWords(`Kept what was finished in ${flags.out}.`);
      },
    };
  };

  return withProblem(file, flags, terminal, async (problem, plugins, readFile) => {
    const memoryLimit = machineMemory();
    try {
      await command(problem, { flags, plugins, readFile, memoryLimit, terminal }, open);
    } finally {
      if (latest && flags.json) terminal.out(printableJson(latest.json));
      else if (latest) {
        const title = titleOf(problem);
        terminal.out(printableLines([...(title ? [title] : []), ...latest.lines, ...whereabouts]));
      }
    }
  });
}

export function titleOf({ title }: Problem): string | undefined {
  return String(title ?? '').trim() || undefined;
}

/** Right-aligned columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padStart(widths[i] + 2))
      .join('')
      .trimEnd(),
  );
}
