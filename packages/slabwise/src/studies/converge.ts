import type { ErrorNorms, RunResult } from '@slabwise/core';
import type { Problem } from '../problem.js';
import { solve } from '../solve.js';
import { refine, type RefineOptions, type Refinement } from './refine.js';

export interface ConvergeOptions extends RefineOptions {
  /** Gets each level as it ends, so a later failure loses nothing. The run holds its warnings. */
  onLevel?(level: ConvergenceLevel, run: RunResult): void | Promise<void>;
}

export interface ConvergenceLevel {
  /** The shortest edge of a cell. */
  readonly h: number;
  readonly errors: ErrorNorms;
  /** log2 of the error before over this one: none on level 0, and null if either is zero. */
  readonly rates: { readonly [Norm in keyof ErrorNorms]?: number | null };
}

export interface Convergence {
  readonly levels: readonly ConvergenceLevel[];
}

/** Doubles the cells and the slabs from level to level. It checks every level before it solves any. */
export async function converge(
  problem: Problem,
  options: ConvergeOptions = {},
): Promise<Convergence> {
  const compute = (finer: Problem): Promise<RunResult> => solve(finer, options).result();
  return solveLevels(refine(problem, options), compute, options.onLevel);
}

export async function solveLevels(
  refinements: readonly Refinement[],
  compute: (problem: Problem, level: number) => Promise<RunResult>,
  onLevel: ConvergeOptions['onLevel'],
): Promise<Convergence> {
  const levels: ConvergenceLevel[] = [];
  for (const { problem, h } of refinements) {
    const run = await compute(problem, levels.length);
    const level = { h, errors: run.errors, rates: rates(levels.at(-1)?.errors ?? {}, run.errors) };
    levels.push(level);
    await onLevel?.(level, run);
  }
  return { levels };
}

function rates(coarse: ErrorNorms, fine: ErrorNorms): ConvergenceLevel['rates'] {
  return Object.fromEntries(
    Object.entries(coarse).map(([norm, error = NaN]) => {
      const rate = Math.log2(error / (fine[norm] ?? NaN));
      return [norm, Number.isFinite(rate) ? rate : null];
    }),
  );
}
