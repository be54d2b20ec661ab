import { inspect } from '../../inspect.js';
import { warningLines } from '../progress.js';
import { summariseInspection } from '../summaries.js';
import { printableJson, type Terminal } from '../terminal.js';
import { withProblem, type ProblemFlags } from './with-problem.js';

export interface InspectFlags extends ProblemFlags {
  readonly at?: number;
}

export function inspectCommand(
  file: string,
  flags: InspectFlags,
  terminal: Terminal,
): Promise<number> {
  return withProblem(file, flags, terminal, (problem, plugins, readFile) => {
    const inspection = inspect(problem, { at: flags.at, plugins, readFile });
    terminal.err(warningLines(inspection.warnings));
    terminal.out(flags.json ? printableJson(inspection) : summariseInspection(inspection));
  });
}
