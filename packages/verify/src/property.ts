import { inputError, unknownName, type CellShape } from '@slabwise/core';
import fc from 'fast-check';
import { checkFailure } from './failure.js';
import type { Setting } from './generators/meshes.js';

export interface CheckOptions {
  /** Chooses the cases. The default is fast-check's global seed, or else 1. */
  readonly seed?: number;
  /** Multiplies the number of cases. The default is 1. */
  readonly effort?: number;
  /** The properties to check. The default is all. */
  readonly only?: readonly string[];
  /** The default is 2 and 3. */
  readonly dimensions?: readonly (2 | 3)[];
  /** The default is cubes and simplices. */
  readonly cellShapes?: readonly CellShape[];
  /** Picks one case, as a failure's `replay` gives it. */
  readonly path?: string;
}

/** For each property that was checked, the number of cases in which it held. */
export type Passed = Record<string, number>;

/** What is wrong, or nothing. */
export type Verdict = string | undefined;

export interface Property<Case extends object = object> {
  /** The number of cases for each cell shape, in 2D and in 3D. */
  readonly runs: readonly [number, number];
  /** How many smaller cases to try after a failure, if each is too slow for the usual number. */
  readonly shrinks?: number;
  cases(setting: Setting): fc.Arbitrary<Case>;
  judge(example: Case): Verdict | Promise<Verdict>;
  /** What to print, if not the case itself. */
  show?(example: Case): object;
}

/** Infers the type of a case from its generator. */
export function property<Case extends object>(definition: Property<Case>): Property {
  return definition;
}

/** Each try may solve a problem, so shrinking stops after this many. */
const MOST_SHRINKS = 100;
const DIMENSIONS = [2, 3] as const;
const CELL_SHAPES = ['cube', 'simplex'] as const;

/** Goes from the simplest setting to the hardest, and throws at the first property that fails. */
export async function checkProperties(
  subject: string,
  properties: Readonly<Record<string, Property>>,
  options: CheckOptions,
): Promise<Passed> {
  const { seed = fc.readConfigureGlobal().seed ?? 1, effort = 1, path } = options;
  if (!Number.isInteger(seed)) throw inputError('seed must be a whole number.', { path: ['seed'] });
  checkPositive('effort', effort);
  const names = choose('only', 'property', Object.keys(properties), options.only);
  const passed: Passed = Object.fromEntries(names.map((name) => [name, 0]));
  for (const dimension of choose('dimensions', 'dimension', DIMENSIONS, options.dimensions)) {
    for (const cellShape of choose('cellShapes', 'cell shape', CELL_SHAPES, options.cellShapes)) {
      for (const name of names) {
        const numRuns = path ? 1 : Math.ceil(effort * properties[name].runs[dimension - 2]);
        await search(
          subject,
          name,
          properties[name],
          { dimension, cellShape },
          { seed, path, numRuns },
        );
        passed[name] += numRuns;
      }
    }
  }
  return passed;
}

async function search(
  subject: string,
  name: string,
  { cases, judge, shrinks = MOST_SHRINKS, show = (example) => example }: Property,
  setting: Setting,
  parameters: { seed: number; path?: string; numRuns: number },
): Promise<void> {
  const outcome = await fc.check(
    fc.asyncProperty(fc.limitShrink(cases(setting), shrinks), async (example) => {
      const verdict = await judge(example);
      if (verdict !== undefined) throw Object.assign(new Error(verdict), { verdict });
    }),
    { ...parameters, unbiased: true, endOnFailure: !!parameters.path },
  );
  if (!outcome.failed) return;
  if (outcome.counterexample === null) {
    throw inputError(
      `too few cases of "${name}" apply to this ${subject}. For a shape, give a min and max that fit it more closely.`,
    );
  }
  const thrown = outcome.errorInstance as { verdict?: string; message?: string } | null;
  throw checkFailure(
    subject,
    {
      property: name,
      verdict: thrown?.verdict ?? `the case ends in an error: ${thrown?.message ?? String(thrown)}`,
      counterexample: show(outcome.counterexample[0]),
      replay: {
        only: [name],
        dimensions: [setting.dimension],
        cellShapes: [setting.cellShape],
        seed: parameters.seed,
        path: outcome.counterexamplePath!,
      },
    },
    thrown?.verdict ? undefined : thrown,
  );
}

/** A mistyped or empty list would otherwise pass by checking nothing. */
function choose<Item>(
  key: string,
  noun: string,
  known: readonly Item[],
  wanted: readonly Item[] = known,
): Item[] {
  if (!Array.isArray(wanted) || wanted.length === 0)
    throw inputError(`${key} must list one or more of ${known.join(', ')}.`, { path: [key] });
  const stranger = wanted.findIndex((item) => !known.includes(item));
  if (stranger >= 0)
    throw inputError(unknownName(noun, String(wanted[stranger]), known.map(String)), {
      path: [key],
    });
  return known.filter((item) => wanted.includes(item));
}

export function checkPositive(key: string, value: number): void {
  if (!(value > 0 && value < Infinity))
    throw inputError(`${key} must be a positive number.`, { path: [key] });
}

/** The usual slip is to pass a plugin or a factory in place of what it creates. */
export function checkProduct(subject: string, product: unknown, method: string): void {
  if (typeof (product as Record<string, unknown> | undefined)?.[method] === 'function') return;
  throw inputError(
    `expected a ${subject}, which has the function "${method}". Pass what the entry's create gives, not the plugin or the factory.`,
  );
}
