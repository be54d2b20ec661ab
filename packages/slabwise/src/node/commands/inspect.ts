import { openOutputFolder } from '@slabwise/io/node';
import { reportPage } from '@slabwise/viewer';
import { geometryReport } from '../../geometry-report.js';
import { inspect } from '../../inspect.js';
import { guardUnfinishedRun } from '../open-output.js';
import { warningLines } from '../progress.js';
import { summariseInspection } from '../summaries.js';
import { printableJson, printableLines, type Terminal } from '../terminal.js';
import { withProblem, type ProblemFlags } from './with-problem.js';

export interface InspectFlags extends ProblemFlags {
  readonly at?: number;
  readonly out?: string;
}

const [FIGURES, PAGE] = ['inspect.json', 'report.html'];

export function inspectCommand(
  file: string,
  flags: InspectFlags,
  terminal: Terminal,
): Promise<number> {
  const { at, out, json } = flags;
  return withProblem(file, flags, terminal, async (problem, plugins, readFile, problemText) => {
    if (out) guardUnfinishedRun(out);
    const inspection = inspect(problem, { at, plugins, readFile });
    terminal.err(warningLines(inspection.warnings));
    terminal.out(json ? printableJson(inspection) : summariseInspection(inspection));
    if (!out) return;

    const report = geometryReport(problem, inspection, { at, plugins, readFile });
    const folder = openOutputFolder(out, [FIGURES, PAGE]);
    await folder.write(FIGURES, `${JSON.stringify(inspection, null, 2)}\n`);
    await folder.write(PAGE, reportPage({ ...report, problemText }));
    if (!json)
      terminal.out(printableLines([`The output is in ${out}. Open ${PAGE} in a browser.`]));
  });
}
