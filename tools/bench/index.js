// npm run bench -- [SUITE...] [--baseline PROGRAM] [--threads N] [--repeats N] [--only WORD]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BENCHMARKS } from './cases.js';
import { denseGigaflops } from './measure.js';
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

const { values, positionals } = readArguments();
const [threads, repeats] = ['threads', 'repeats'].map((flag) =>
  /^[1-9]\d*$/.test(values[flag])
    ? Number(values[flag])
    : refuse(`--${flag} must be a whole number from 1 on.`),
);
const isChosen = ({ label }) => label.includes(values.only);
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) refuse(`No suite is called "${unknown}". Try ${Object.keys(SUITES).join(', ')}.`);
if (!BENCHMARKS.some(isChosen)) refuse("--only takes part of a case's name, such as sphere.");

console.log(`${cpus()[0]?.model}, ${threads} threads, Node ${process.version}`);
console.log(`Dense kernel: ${figure(denseGigaflops())} GFLOP/s on one thread`);
for (const name of positionals.length > 0 ? positionals : ['phases'])
  SUITES[name]({ baseline: values.baseline, threads, repeats, isChosen });
