import {
  isSlabwiseError,
  type LinearSolver,
  type LinearSystem,
  type PreparedSolver,
  type SparseMatrix,
} from '@slabwise/core';
import { multiply } from '@slabwise/sparse';
import { slabMatrices } from '@slabwise/time-schemes/internal';
import fc from 'fast-check';
import { buildSimulation } from './build.js';
import type { ProblemData } from './data.js';
import { figure } from './failure.js';
import { movingDomains } from './generators/domains.js';
import { meshes, type Setting } from './generators/meshes.js';
import { dirichlet, equations } from './generators/problems.js';
import {
  checkPositive,
  checkProduct,
  checkProperties,
  property,
  type CheckOptions,
  type Passed,
  type Property,
  type Verdict,
} from './property.js';

export interface SolverCheckOptions extends CheckOptions {
  /** The residual that it must reach, relative to the right-hand side. The default is 1e-8. */
  readonly tolerance?: number;
  /** `separable` gives it only dg systems of symmetric equations on fixed domains. */
  readonly systems?: 'all' | 'separable';
}

/** Resolves if the solver keeps its contract on slab systems, and throws a `CheckFailure` if not. */
export async function checkSolver(
  solver: LinearSolver,
  options: SolverCheckOptions = {},
): Promise<Passed> {
  checkProduct('solver', solver, 'prepare');
  const { tolerance = 1e-8, systems = 'all' } = options;
  checkPositive('tolerance', tolerance);
  const trial = (test: (trial: Trial) => Promise<Verdict>): Property =>
    property({
      runs: [4, 1],
      cases: (setting) => problems(setting, systems === 'separable'),
      judge: (problem) => withTrial(solver, problem, tolerance, test),
    });
  return checkProperties(
    'solver',
    {
      residual: trial(({ load, miss }) => miss('for the load of the problem', load)),
      scale: trial(scale),
      reuse: trial(reuse),
      ...(systems !== 'separable' && { singular: singular(solver) }),
    },
    options,
  );
}

function problems(setting: Setting, separable: boolean): fc.Arbitrary<ProblemData> {
  const slab = fc
    .tuple(fc.constantFrom(0.1, 1e-4), fc.nat(4 - setting.dimension))
    .map(([end, order]) => ({ points: [0, end], order }));
  return fc.record({
    mesh: meshes(setting),
    time: separable ? slab : fc.option(slab, { nil: undefined, freq: 3 }),
    space: fc.integer({ min: 1, max: 4 - setting.dimension }).map((order) => ({ order })),
    domain: movingDomains({ ...setting, moving: false }),
    equation: equations(setting).map(({ velocity, ...symmetric }) => ({
      ...symmetric,
      ...(!separable && velocity && { velocity }),
      source: '1 + x',
    })),
    boundary: fc.constant(dirichlet(0)),
  });
}

/** A prepared solver, with what is needed to judge it. */
interface Trial {
  readonly load: Float64Array;
  readonly prepared: PreparedSolver;
  /** Solves, and judges the residual against an untouched copy of the system. */
  miss(when: string, load: Float64Array, guess?: Float64Array): Promise<Verdict>;
  /** Prepares the same solver for another system, which lives until the trial ends. */
  prepareAnother(): Promise<void>;
}

async function withTrial(
  solver: LinearSolver,
  problem: ProblemData,
  tolerance: number,
  test: (trial: Trial) => Promise<Verdict>,
): Promise<Verdict> {
  const alive: PreparedSolver[] = [];
  const prepare = async (system: LinearSystem): Promise<PreparedSolver> => {
    alive.push(await solver.prepare(system, ignoreWarning));
    return alive.at(-1)!;
  };
  const system = systemOf(problem);
  const matrix = structuredClone(system.matrix);
  try {
    const prepared = await prepare(system);
    return await test({
      load: system.rightHandSide,
      prepared,
      async miss(when, load, guess) {
        const { solution } = await prepared.solve(load.slice(), guess);
        if (solution.length !== load.length)
          return `${when}, the solution has ${solution.length} entries where ${load.length} are due.`;
        const [residual, size] = [residualNorm(matrix, solution, load), norm(load)];
        if (residual <= tolerance * size) return undefined;
        return `${when}, the residual is ${figure(residual)} where the right-hand side is ${figure(size)}. Reach ${figure(tolerance)} of it, or throw.`;
      },
      async prepareAnother() {
        await prepare(systemOf({ ...problem, equation: { diffusion: 7, reaction: 3 } }));
      },
    });
  } finally {
    for (const prepared of alive) prepared.release?.();
  }
}

async function scale({ load, miss }: Trial): Promise<Verdict> {
  for (const factor of [1e-20, 1e20, 0]) {
    const verdict = await miss(
      `with the load multiplied by ${figure(factor)}`,
      load.map((entry) => factor * entry),
    );
    if (verdict) return verdict;
  }
  return undefined;
}

async function reuse({ load, prepared, miss, prepareAnother }: Trial): Promise<Verdict> {
  const { solution } = await prepared.solve(load.slice());
  const kept = solution.slice();
  const other = load.map((entry, k) => entry * (2 + Math.sin(k)));
  const second = await miss('for a second right-hand side', other);
  if (second) return second;
  if (solution.some((entry, k) => entry !== kept[k]))
    return 'a second solve overwrites the first solution. Return a new array each time.';
  const guessed = await miss('from a guess', other, kept);
  if (guessed) return guessed;
  await prepareAnother();
  return miss('after the solver is also prepared for another matrix', load);
}

/** A steady source with nowhere to go has no solution. */
function singular(solver: LinearSolver): Property {
  return property({
    runs: [3, 1],
    cases: (setting) =>
      fc.record({
        mesh: meshes(setting),
        domain: movingDomains({ ...setting, moving: false }),
        equation: fc.constant({ diffusion: 1, source: 1 }),
      }),
    async judge(problem) {
      try {
        await withTrial(solver, problem, 0, ({ load, miss }) => miss('', load));
      } catch (error) {
        if (isSlabwiseError(error) && error.code === 'singular') return undefined;
        return `a system without a solution ends in "${String(error)}". Throw a computationError with the code "singular".`;
      }
      return 'a system without a solution gets an answer. Throw a computationError with the code "singular".';
    },
  });
}

function systemOf(problem: ProblemData): LinearSystem & { readonly rightHandSide: Float64Array } {
  return slabMatrices(buildSimulation(problem)).system();
}

function ignoreWarning(): void {}

function residualNorm(matrix: SparseMatrix, solution: Float64Array, load: Float64Array): number {
  const product = new Float64Array(load.length);
  multiply(matrix, solution, product);
  return norm(product.map((entry, k) => entry - load[k]));
}

function norm(vector: Float64Array): number {
  return Math.sqrt(vector.reduce((total, entry) => total + entry * entry, 0));
}
