import {
  formatNumber,
  formatPoint,
  isSlabwiseError,
  type Expression,
  type Path,
  type SlabwiseError,
} from '@slabwise/core';
import { differentiate, evaluate, variablesOf } from '@slabwise/expression';
import { equationPath } from './equation.js';
import type { Outline } from './outline.js';
import { amend, findParts } from './paths.js';

type Suspect = { readonly path: Path; readonly formula: Expression };
type Values = Readonly<Record<string, number>>;

/** Data that hold everywhere come before those that hold only on a boundary, or at the start. */
const SUSPECT_KEYS = ['equation', 'exact', 'report', 'initial', 'boundary', 'domain'] as const;
/** The solution at the point is not known here, so a formula in `u` is tried with these. */
const TRIAL_SOLUTIONS = [1, 0, -1, 1e3, -1e3];

/** Gives an error that was thrown while computing the path of the key that caused it. */
export function blame(
  error: unknown,
  outline: Outline,
  inputToFormula: ReadonlyMap<unknown, Expression>,
): unknown {
  if (!isSlabwiseError(error)) return error;
  if (error.code === 'equation') return amend(error, { path: equationPath(error.path ?? []) });
  if (error.code !== 'not-finite' || error.time === undefined) return error;
  const isFormula = (part: unknown): boolean => inputToFormula.has(part);
  const suspects = SUSPECT_KEYS.flatMap((key) => findParts(outline[key], isFormula, [key]))
    .map(({ path, part }) => ({ path, formula: inputToFormula.get(part)! }))
    .filter(({ formula }) => error.point || [...variablesOf(formula)].join() === 't');
  const { path } = error;
  const named = suspects.filter((suspect) => path?.every((key, i) => key === suspect.path[i]));
  return blameFormula(error, named.length > 0 ? named : suspects) ?? error;
}

function blameFormula(
  error: SlabwiseError,
  suspects: readonly Suspect[],
): SlabwiseError | undefined {
  const point = error.point ?? [];
  const [x = 0, y = 0, z = 0] = point;
  const t = error.time ?? 0;
  const place = `at ${error.point ? `${formatPoint(point)}, ` : ''}t = ${formatNumber(t)}`;
  const verdict = ({ path }: Suspect, message: string): SlabwiseError =>
    amend(error, { path, message });
  const usesSolution = ({ formula }: Suspect): boolean => variablesOf(formula).has('u');

  for (const suspect of suspects) {
    if (usesSolution(suspect)) continue;
    const value = evaluate(suspect.formula, { x, y, z, t });
    if (!Number.isFinite(value)) {
      const cure =
        suspect.formula.kind === 'external'
          ? 'A function takes one argument, { x, y, z, t }, and must return a finite number.'
          : 'Look for a division by zero, an overflow, or a root or logarithm out of range.';
      return verdict(suspect, `the formula gives ${value} ${place}. ${cure}`);
    }
  }
  const variables = [...['x', 'y', 'z'].slice(0, point.length), 't'];
  const rough = suspects.find(
    ({ path, formula }) => path[0] === 'exact' && !isSmooth(formula, variables, { x, y, z, t }),
  );
  if (rough) {
    const cure = 'An exact solution needs two derivatives throughout the domain.';
    return verdict(rough, `a derivative of the formula is not finite ${place}. ${cure}`);
  }
  const partial = suspects
    .filter(usesSolution)
    .find(({ formula }) =>
      TRIAL_SOLUTIONS.some((u) => !Number.isFinite(evaluate(formula, { x, y, z, t, u }))),
    );
  return partial && verdict(partial, `the formula is not finite ${place}. Make it hold for any u.`);
}

function isSmooth(formula: Expression, variables: readonly string[], values: Values): boolean {
  const derivatives = (of: Expression): Expression[] =>
    variables.map((name) => differentiate(of, name));
  const first = derivatives(formula);
  return [...first, ...first.flatMap(derivatives)].every((derivative) =>
    Number.isFinite(evaluate(derivative, values)),
  );
}
