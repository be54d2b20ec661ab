// npm run bench -- [SUITE...] [--baseline PROGRAM] [--threads N] [--repeats N] [--only WORD]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { SUITE_TO_CASES } from './cases.js';
import { denseGigaflops, RunFailure } from './measure.js';
import { SUITES } from './suites.js';
import { figure } from './table.js';

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        baseline: { type: 'string' },
        threads: { type: 'string', default: String(availableParallelism()) },
        repeats: { type: 'string', default: '1' },
        only: { type: 'string', default: '' },
      },
    });
  } catch (error) {
    return refuse(`${error.message}\nThe flags are --baseline, --threads, --repeats and --only.`);
  }
}

/** The docs write "128×64, p = 1" for "128x64 p=1". */
const plain = (text) => text.replaceAll('×', 'x').replace(/[\s,]/g, '');

function chosenCases(suite, only) {
  const all = SUITE_TO_CASES[suite];
  const cases = all.filter(({ label }) => plain(label).includes(plain(only)));
  if (cases.length === 0)
    refuse(
      `No case of ${suite} has "${only}" in its name. It has:\n${all.map(({ label }) => `  ${label}`).join('\n')}`,
    );
  return cases;
}

const { values, positionals } = readArguments();
const [threads, repeats] = ['threads', 'repeats'].map((flag) =>
  /^[1-9]\d*$/.test(values[flag])
    ? Number(values[flag])
    : refuse(`--${flag} must be a whole number from 1 on.`),
);
const suites = (positionals.length > 0 ? positionals : ['phases']).map((name) => {
  if (!Object.hasOwn(SUITES, name))
    refuse(`No suite is called "${name}". Try ${Object.keys(SUITES).join(', ')}.`);
  return { name, cases: chosenCases(name, values.only) };
});

console.log(`${cpus()[0]?.model}, ${threads} threads, Node ${process.version}`);
console.log(`Dense kernel: ${figure(denseGigaflops())} GFLOP/s on one thread`);
try {
  for (const { name, cases } of suites)
    SUITES[name]({ baseline: values.baseline, threads, repeats, cases });
} catch (error) {
  if (error instanceof RunFailure) refuse(error.message);
  throw error;
}
