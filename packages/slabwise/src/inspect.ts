import { inputError } from '@slabwise/core';
import { measureDomain } from '@slabwise/quadrature';
import { wholeMesh } from '@slabwise/time-schemes/internal';
import type { PluginOptions } from './default-plugins.js';
import type { Problem } from './problem.js';
import type { Geometry } from './resolve/geometry.js';
import { openProblem } from './resolve/open-problem.js';
import { mismatch } from './resolve/values.js';

const DEGREE = 14;

export interface InspectOptions extends PluginOptions {
  /** The instant to look at (the problem's start). */
  readonly at?: number;
}

export interface Inspection {
  readonly t: number;
  readonly volume: number;
  /** The measure of every named boundary, and of `all`. */
  readonly boundary: Readonly<Record<string, number>>;
  readonly cells: { readonly interior: number; readonly cut: number; readonly exterior: number };
  /** How many cells got a rule of lower order than was asked for. */
  readonly fallbacks: number;
  readonly warnings: readonly string[];
}

/** Measures the domain to high order. It reads only `let`, `mesh`, `domain`, `quadrature` and the times. */
export function inspect(problem: Problem, options: InspectOptions = {}): Inspection {
  const { geometry, explain } = openProblem(problem, options);
  const t = options.at ?? geometry.times?.[0] ?? 0;
  if (!Number.isFinite(t)) throw inputError(`the time ${mismatch('a finite number', t)}`);
  try {
    return measure(geometry, t);
  } catch (error) {
    throw explain(error);
  }
}

function measure(geometry: Geometry, t: number): Inspection {
  const { mesh, domain = wholeMesh, quadrature, boundaryNames } = geometry;
  const cut = quadrature.cut(mesh, domain.at(t), DEGREE, 0);
  const { volume, boundary, cells } = measureDomain(cut);
  const nameToMeasure = new Map(Object.entries(boundary));
  const { fallbacks } = cut;
  const warnings = [];
  if (volume === 0) warnings.push('the domain is empty, or lies outside the mesh.');
  if (fallbacks > 0) {
    warnings.push(
      `${fallbacks} of the cut cells got a rule of lower order, where the boundary is too fine or not smooth. Use more cells.`,
    );
  }
  return {
    t,
    volume,
    boundary: Object.fromEntries(boundaryNames.map((name) => [name, nameToMeasure.get(name) ?? 0])),
    cells,
    fallbacks,
    warnings,
  };
}
