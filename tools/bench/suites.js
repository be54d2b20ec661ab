import { FEATURES, sized, TENFOLD } from './cases.js';
import { canPin, medians, runBaseline, runEmptyNode, runSlabwise } from './measure.js';
import { figure, heading, row } from './table.js';

const PHASES = ['geometry', 'space', 'assembly', 'solve', 'report'];

export const SUITES = {
  phases({ baseline, threads, repeats, cases }) {
    // A baseline may build itself when first run.
    if (baseline) runBaseline(baseline, sized('moving-circle', [12, 20], 8, 1), threads);
    heading(
      'case',
      'seconds',
      ...PHASES,
      'unknowns/s',
      'MB',
      'l2Final',
      ...(baseline ? ['baseline s', 'its l2Final', 'ratio'] : []),
    );
    let product = 1;
    for (const benchmark of cases) {
      const [{ wall, seconds, steps, megabytes, errors }, theirs] = medians(repeats, [
        () => runSlabwise(benchmark, { threads }),
        ...(baseline ? [() => runBaseline(baseline, benchmark, threads)] : []),
      ]);
      row(
        benchmark.label,
        wall,
        ...PHASES.map((phase) => seconds[phase].toFixed(2)),
        steps.reduce((total, step) => total + step.unknowns, 0) / wall,
        megabytes,
        errors.l2Final.toExponential(2),
        ...(theirs ? [theirs.wall, theirs.l2Final.toExponential(2), theirs.wall / wall] : []),
      );
      if (theirs) product *= theirs.wall / wall;
    }
    if (baseline)
      console.log(`\nGeometric mean of the ratios: ${figure(product ** (1 / cases.length))}`);
  },

  start({ threads, repeats, cases: [small] }) {
    heading('case', 'seconds', "Node's own start");
    const runs = medians(repeats, [() => runSlabwise(small, { threads }), runEmptyNode]);
    row(small.label, ...runs.map(({ wall }) => wall));
  },

  /** One thread is not one core: V8 compiles and collects garbage on the others. */
  threads({ threads, repeats, cases }) {
    const rivals = { 'one thread': { threads: 1 } };
    if (canPin()) rivals['one core'] = { threads: 1, pinned: true };
    heading('case', 'seconds', ...Object.keys(rivals).map((name) => `gain over ${name}`));
    for (const benchmark of cases) {
      const [many, ...ones] = medians(
        repeats,
        [{ threads }, ...Object.values(rivals)].map((how) => () => runSlabwise(benchmark, how)),
      );
      row(benchmark.label, many.wall, ...ones.map(({ wall }) => wall / many.wall));
    }
  },

  scaling({ threads, repeats, cases }) {
    heading('case', 'unknowns', 'seconds', 'iterations', 'MB', 'time per unknown');
    for (const pair of TENFOLD.filter(([small]) => cases.includes(small))) {
      const runs = medians(
        repeats,
        pair.map((benchmark) => () => runSlabwise(benchmark, { threads })),
      );
      const first = runs[0].wall / runs[0].unknownsMax;
      runs.forEach(({ wall, unknownsMax, steps, megabytes }, k) => {
        const growth = wall / unknownsMax / first;
        row(pair[k].label, unknownsMax, wall, steps.at(-1).iterations, megabytes, growth);
      });
    }
  },

  features({ threads, repeats, cases }) {
    heading('case', 'plain seconds', ...Object.keys(FEATURES));
    for (const benchmark of cases) {
      const [plain, ...others] = medians(
        repeats,
        [{}, ...Object.values(FEATURES)].map(
          (more) => () => runSlabwise(benchmark, { threads, more }),
        ),
      );
      row(benchmark.label, plain.wall, ...others.map(({ wall }) => wall / plain.wall));
    }
  },
};
