import { inspect, type Inspection } from '../../inspect.js';
import { openProblem } from '../../resolve/open-problem.js';
import { warningLines } from '../progress.js';
import { quantitiesIn, type Study } from './study.js';

export const inspectStudy: Study<Inspection> = {
  check: (problem, context) => void openProblem(problem, context),
  compute(problem, { flags, plugins, readFile, terminal }) {
    const inspection = inspect(problem, { at: flags.at, plugins, readFile });
    terminal.err(warningLines(inspection.warnings));
    return inspection;
  },
  quantities: ({ volume, boundary, cells }) => quantitiesIn({ volume, boundary, cells }),
};
