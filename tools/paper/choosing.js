// Rewrites the tables in docs/choosing.md.
import { condition, isSlabwiseError, solve } from 'slabwise';
import { effort, example, fillPage, scientific, table } from './pages.js';

const METHODS = ['aggregation', 'weak', 'bulk', 'face'];
const THRESHOLDS = [1, 0.5, 0.25, 0.1, 0.01];
const SCHEMES = [
  ['dg', 0],
  ['dg', 1],
  ['dg', 2],
  ['cg', 1],
  ['cg', 2],
  ['bdf', 1],
  ['bdf', 2],
  ['bdf', 3],
];
const REPEATS = 2;

/** It moves with the disc, so it stays smooth without diffusion, and it is not zero at the start. */
const CARRIED = {
  exact: '1 + sin(3*(y - cy)) + cos(4*x)',
  boundary: [{ on: 'all', neumann: 'exact' }],
};
/** Without it the stiffness matrix would be singular. */
const DIRICHLET = [{ on: 'all', dirichlet: 'exact' }];
const EXTREMES = {
  'Diffusion 1': CARRIED,
  'Diffusion 1e-8': { ...CARRIED, 'equation.diffusion': 1e-8 },
  'The same, 32 slabs': { ...CARRIED, 'equation.diffusion': 1e-8, 'time.slabs': 32 },
  'Steps of 1e-8': { ...CARRIED, 'time.end': 16e-8 },
  'Both 1e-8': { ...CARRIED, 'equation.diffusion': 1e-8, 'time.end': 16e-8 },
};

const movingCircle = (changes) =>
  example('moving-circle', { 'report.errors': ['l2Final'], boundary: DIRICHLET, ...changes });

/** The least CPU time of some runs, which is the one least disturbed. */
async function measure(changes, repeats = 1) {
  const problem = await movingCircle(changes);
  let [result, seconds] = [undefined, Infinity];
  try {
    for (let repeat = 0; repeat < repeats; repeat++) {
      const before = process.cpuUsage();
      result = await solve(problem).result();
      const { user, system } = process.cpuUsage(before);
      seconds = Math.min(seconds, (user + system) / 1e6);
    }
  } catch (error) {
    if (!isSlabwiseError(error)) throw error;
    console.error(`${JSON.stringify(changes)}\n  failed: ${error.message}`);
    return { error: 'fails', unknowns: '', seconds: NaN };
  }
  for (const warning of result.warnings) console.error(`${JSON.stringify(changes)}\n  ${warning}`);
  // The median, since bdf starts with larger slabs.
  const counts = result.steps.map((step) => step.unknowns).toSorted((a, b) => a - b);
  const mark = result.warnings.length > 0 ? ' (warns)' : '';
  return {
    error: scientific(result.errors.l2Final) + mark,
    unknowns: counts[Math.floor(counts.length / 2)],
    seconds,
  };
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const stiffness = async (changes) => scientific(condition(await movingCircle(changes)).stiffness);
const ratio = ({ seconds }, base) => (seconds ? (seconds / base.seconds).toFixed(1) : '');

async function stabilisations() {
  const rows = await inTurn([1, 2, 3], async (order) => {
    let base;
    return inTurn(METHODS, async (method) => {
      const changes = { stabilisation: method, 'space.order': order, 'time.order': order };
      const run = await measure(changes, REPEATS);
      base ??= run;
      return [
        order,
        `\`${method}\``,
        run.error,
        run.unknowns,
        await stiffness(changes),
        ratio(run, base),
      ];
    });
  });
  return table(['Order', 'Method', 'Error', 'Unknowns', 'Condition', 'CPU time'], rows.flat());
}

async function thresholds() {
  const rows = await inTurn(THRESHOLDS, async (threshold) => {
    const cells = await inTurn(['aggregation', 'face'], async (method) => {
      const changes = { stabilisation: { method, threshold } };
      const { error, unknowns } = await measure(changes);
      return [error, unknowns, await stiffness(changes)];
    });
    return [threshold, ...cells.flat()];
  });
  const columns = (method) => [`\`${method}\`: error`, 'unknowns', 'condition'];
  return table(['Threshold', ...columns('aggregation'), ...columns('face')], rows);
}

async function schemes() {
  const runs = await inTurn(SCHEMES, async ([scheme, order]) => {
    const changes = { 'space.order': 2, 'time.scheme': scheme, 'time.order': order };
    const few = await measure(changes, REPEATS);
    return { scheme, order, few, many: await measure({ ...changes, 'time.slabs': 64 }) };
  });
  const base = runs.find(({ scheme, order }) => scheme === 'dg' && order === 2).few;
  return table(
    [
      'Scheme',
      'Order',
      '16 slabs: error',
      'unknowns',
      'CPU time',
      '64 slabs: error',
      'unknowns',
      'CPU time',
    ],
    runs.map(({ scheme, order, few, many }) => [
      `\`${scheme}\``,
      order,
      ...[few, many].flatMap((run) => [run.error, run.unknowns, ratio(run, base)]),
    ]),
  );
}

async function extremes() {
  const rows = await inTurn(['dg', 'cg', 'bdf'], (scheme) =>
    inTurn(METHODS, async (method) => {
      const chosen = { stabilisation: method, 'time.scheme': scheme };
      const runs = await inTurn(Object.values(EXTREMES), (changes) =>
        measure({ ...changes, ...chosen }),
      );
      return [`\`${scheme}\``, `\`${method}\``, ...runs.map(({ error }) => error)];
    }),
  );
  return table(['Scheme', 'Method', ...Object.keys(EXTREMES)], rows.flat());
}

// The first runs are slow until the code has been compiled.
await inTurn(METHODS, (method) => measure({ stabilisation: method }));
for (const part of [stabilisations, thresholds, schemes, extremes]) {
  console.error(`${part.name}...`);
  await fillPage('choosing.md', { [part.name]: await part() });
}
await fillPage('choosing.md', { effort: effort() });
console.log('Read docs/choosing.md.');
