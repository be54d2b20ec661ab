// npm run bench -- [SUITE...] [--baseline PROGRAM] [--threads N] [--only WORD]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BENCHMARKS, FEATURES, sized, TENFOLD } from './cases.js';
import { denseGigaflops, runBaseline, runSlabwise } from './measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: 'string' },
    threads: { type: 'string' },
    only: { type: 'string', default: '' },
  },
});
const threads = Number(values.threads ?? availableParallelism());
const chosen = BENCHMARKS.filter(({ label }) => label.includes(values.only));
const figure = (value) => String(Number(value.toPrecision(3)));
const row = (...cells) =>
  console.log(
    `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`,
  );

function heading(...names) {
  console.log();
  row(...names);
  row(...names.map(() => '---'));
}

const PHASES = ['geometry', 'space', 'assembly', 'solve', 'report'];

const SUITES = {
  phases() {
    const { baseline } = values;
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
    for (const benchmark of chosen) {
      const { wall, seconds, steps, megabytes, errors } = runSlabwise(benchmark, threads);
      const rate = steps.reduce((total, step) => total + step.unknowns, 0) / wall;
      const theirs = baseline && runBaseline(baseline, benchmark, threads);
      const comparison = theirs
        ? [theirs.wall, theirs.l2Final.toExponential(2), theirs.wall / wall]
        : [];
      row(
        benchmark.label,
        wall,
        ...PHASES.map((phase) => seconds[phase].toFixed(2)),
        rate,
        megabytes,
        errors.l2Final.toExponential(2),
        ...comparison,
      );
      if (theirs) product *= theirs.wall / wall;
    }
    if (baseline)
      console.log(`\nGeometric mean of the ratios: ${figure(product ** (1 / chosen.length))}`);
  },

  threads() {
    heading('case', 'one thread', `${threads} threads`, 'ratio');
    for (const benchmark of chosen) {
      const [one, many] = [1, threads].map((count) => runSlabwise(benchmark, count).wall);
      row(benchmark.label, one, many, one / many);
    }
  },

  scaling() {
    heading('case', 'unknowns', 'seconds', 'iterations', 'MB', 'time per unknown');
    for (const pair of TENFOLD.filter(([{ label }]) => label.includes(values.only))) {
      let first;
      for (const benchmark of pair) {
        const { wall, unknownsMax, steps, megabytes } = runSlabwise(benchmark, threads);
        first ??= wall / unknownsMax;
        row(
          benchmark.label,
          unknownsMax,
          wall,
          steps.at(-1).iterations,
          megabytes,
          wall / unknownsMax / first,
        );
      }
    }
  },

  features() {
    heading('case', 'plain seconds', ...Object.keys(FEATURES));
    for (const benchmark of chosen) {
      const plain = runSlabwise(benchmark, threads).wall;
      row(
        benchmark.label,
        plain,
        ...Object.values(FEATURES).map(
          (more) => runSlabwise(benchmark, threads, more).wall / plain,
        ),
      );
    }
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown || chosen.length === 0) {
  console.error(
    `The suites are ${Object.keys(SUITES).join(', ')}. --only takes part of a case's name, such as sphere.`,
  );
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, ${threads} threads, Node ${process.version}`);
console.log(`Dense kernel: ${figure(denseGigaflops())} GFLOP/s on one thread`);
for (const name of positionals.length > 0 ? positionals : ['phases']) SUITES[name]();
