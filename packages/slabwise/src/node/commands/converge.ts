import { formatNumber, type RunResult } from '@slabwise/core';
import type { Panel } from '@slabwise/io/internal';
import type { Problem } from '../../problem.js';
import {
  solveLevels,
  type Convergence,
  type ConvergenceLevel,
  type ConvergeOptions,
} from '../../studies/converge.js';
import { refine, type Refinement } from '../../studies/refine.js';
import { runShown } from '../studies/run-study.js';
import { quantitiesIn, type Study, type StudyContext, type StudyFlags } from '../studies/study.js';
import { alignColumns, titleOf, withStudy, type Findings } from '../studies/with-study.js';
import type { Terminal } from '../terminal.js';

export function convergeCommand(
  file: string,
  flags: StudyFlags,
  terminal: Terminal,
): Promise<number> {
  return withStudy(file, flags, terminal, async (problem, context, open) => {
    const refinements = refineFor(problem, context);
    const outlet = open('converge');
    const [levels, runs]: [ConvergenceLevel[], RunResult[]] = [[], []];
    await solveShown(refinements, context, (level, run) => {
      levels.push(level);
      runs.push(run);
      return outlet.update(present(levels, runs, titleOf(problem)));
    });
  });
}

export const convergeStudy: Study<Convergence> = {
  check: (problem, context) => void refineFor(problem, context),
  compute(problem, context, keep) {
    const levels: ConvergenceLevel[] = [];
    return solveShown(refineFor(problem, context), context, (level) => {
      levels.push(level);
      keep({ levels });
    });
  },
  quantities({ levels }) {
    const { errors, rates } = levels[levels.length - 1];
    return [...quantitiesIn(errors, 'errors', true), ...quantitiesIn(rates, 'rates')];
  },
};

function refineFor(
  problem: Problem,
  { flags, plugins, readFile, memoryLimit }: StudyContext,
): Refinement[] {
  return refine(problem, { levels: flags.levels, plugins, readFile, memoryLimit });
}

function solveShown(
  refinements: readonly Refinement[],
  context: StudyContext,
  onLevel: ConvergeOptions['onLevel'],
): Promise<Convergence> {
  const compute = (problem: Problem, level: number): Promise<RunResult> => {
    const h = formatNumber(refinements[level].h);
    context.terminal.err(`level ${level} (${level + 1} of ${refinements.length}), h = ${h}\n`);
    return runShown(problem, context);
  };
  return solveLevels(refinements, compute, onLevel);
}

function present(
  levels: readonly ConvergenceLevel[],
  runs: readonly RunResult[],
  title: string | undefined,
): Findings {
  const norms = Object.keys(levels[0].errors);
  const table = levels.map(({ h, errors, rates }, i) => [
    String(i),
    formatNumber(h),
    String(runs[i].steps.length),
    String(runs[i].unknownsMax),
    ...norms.flatMap((norm) => [errors[norm]!.toExponential(3), rates[norm]?.toFixed(2) ?? '']),
  ]);
  const heading = ['level', 'h', 'slabs', 'unknowns', ...norms.flatMap((norm) => [norm, 'rate'])];
  return {
    json: { levels },
    lines: alignColumns([heading, ...table]),
    columns: [
      'h',
      'slabs',
      'unknowns',
      ...norms.flatMap((norm) => [`errors.${norm}`, `rates.${norm}`]),
    ],
    rows: levels.map(({ h, errors, rates }, i) => [
      h,
      runs[i].steps.length,
      runs[i].unknownsMax,
      ...norms.flatMap((norm) => [errors[norm], rates[norm]]),
    ]),
    plot: { title, panels: norms.map((norm) => errorPanel(levels, norm)), missing: 'zero' },
  };
}

function errorPanel(levels: readonly ConvergenceLevel[], norm: string): Panel {
  const rate = levels[levels.length - 1].rates[norm] ?? undefined;
  const ticks = levels.map(({ h }) => ({ value: h, label: String(Number(h.toPrecision(3))) }));
  return {
    title: `${norm} error${rate === undefined ? '' : `, last rate ${rate.toFixed(2)}`}`,
    x: { label: 'h', logarithmic: true, ticks },
    y: { logarithmic: true },
    series: [
      {
        points: levels.map(({ h, errors }) => [h, errors[norm]!]),
        slope: rate !== undefined && rate >= 0.5 ? Math.round(rate) : undefined,
      },
    ],
  };
}
