import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createDenseArena } from '@slabwise/sparse';
import { ROOT } from '../workspace.js';

/** A program that is measured did not run, or printed no result. */
export class RunFailure extends Error {}

function timed(program, args) {
  const start = performance.now();
  const run = spawnSync(program, args.map(String), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const wall = (performance.now() - start) / 1e3;
  if (run.status !== 0)
    throw new RunFailure(`${program} failed: ${run.error?.message ?? run.stderr}`);
  try {
    return { ...JSON.parse(run.stdout), wall, megabytes: Number(run.output[3]) / 1024 };
  } catch {
    throw new RunFailure(`${program} printed no JSON. See docs/performance.md.`);
  }
}

/** Each job's run of median time. The jobs take turns, so a drift in the machine's speed meets them all. */
export function medians(repeats, jobs) {
  const rounds = Array.from({ length: repeats }, () => jobs.map((job) => job()));
  return jobs.map(
    (_, k) => rounds.map((round) => round[k]).sort((a, b) => a.wall - b.wall)[repeats >> 1],
  );
}

const ON_ONE_CORE = ['taskset', '--cpu-list', '0'];

export const canPin = () =>
  spawnSync(ON_ONE_CORE[0], [...ON_ONE_CORE.slice(1), 'true']).status === 0;

/** The result of a whole process, with its wall time and peak memory. */
export function runSlabwise({ name, settings }, { threads, more = {}, pinned = false }) {
  const sets = Object.entries({ ...settings, ...more }).flatMap(([path, value]) => [
    '--set',
    `${path}=${JSON.stringify(value)}`,
  ]);
  const [program, ...args] = [
    ...(pinned ? ON_ONE_CORE : []),
    process.execPath,
    '--import',
    new URL('peak-memory.js', import.meta.url),
    join(ROOT, 'packages/slabwise/bin/slabwise.js'),
    'run',
    join(ROOT, `docs/examples/${name}.yaml`),
  ];
  return timed(program, [...args, '--json', '--threads', threads, ...sets]);
}

export const runEmptyNode = () => timed(process.execPath, ['--print', '"{}"']);

/** A baseline takes these arguments, and prints JSON that has `l2Final`. */
export function runBaseline(program, { name, cells, slabs, order }, threads) {
  const run = timed(program, [
    name,
    '--cells',
    cells,
    '--slabs',
    slabs,
    '--p',
    order,
    '--q',
    order,
    '--threads',
    threads,
  ]);
  if (typeof run.l2Final !== 'number')
    throw new RunFailure(`${program} printed no l2Final. See docs/performance.md.`);
  return run;
}

/** The best rate of the dense product, on one thread. */
export function denseGigaflops(size = 96, repeats = 200) {
  const entries = size * size;
  const arena = createDenseArena(3 * entries);
  arena.values.fill(0.5);
  const rates = Array.from({ length: 8 }, () => {
    const start = performance.now();
    for (let k = 0; k < repeats; k++)
      arena.multiplyTransposed(2 * entries, 0, entries, size, size, size);
    return (2 * size ** 3 * repeats) / (performance.now() - start) / 1e6;
  });
  return Math.max(...rates);
}
