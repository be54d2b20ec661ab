import { inputError, isSlabwiseError } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';
import type { Problem } from '../problem.js';
import type { Geometry } from '../resolve/geometry.js';
import { openProblem } from '../resolve/open-problem.js';
import { parse } from '../resolve/parse.js';
import { amend } from '../resolve/paths.js';
import { resolveSimulation } from '../resolve/simulation.js';
import { SLOTS } from '../resolve/slots.js';
import { hasMethod, isMap, mismatch, type Keys } from '../resolve/values.js';
import { solve, type SolveOptions } from '../solve.js';

const MOST_LEVELS = 12;

export interface RefineOptions extends SolveOptions {
  /** How many meshes, the problem's own included (3). */
  readonly levels?: number;
}

export interface Refinement {
  readonly problem: Problem;
  readonly h: number;
}

/** The problem and its refinements, each with twice the cells and slabs. All have been checked. */
export function refine(problem: Problem, options: RefineOptions): Refinement[] {
  const { levels = 3 } = options;
  if (!Number.isInteger(levels) || levels < 1 || levels > MOST_LEVELS) {
    throw inputError(`levels ${mismatch(`a whole number from 1 to ${MOST_LEVELS}`, levels)}`);
  }
  const { outline, geometry, explain } = openProblem(problem, options);
  let cells: number[];
  try {
    cells = cellCounts(outline.mesh, geometry);
    requireErrors(resolveSimulation(outline, geometry));
  } catch (error) {
    throw explain(error);
  }

  return Array.from({ length: levels }, (_, level) => {
    const factor = 2 ** level;
    const finer = {
      ...problem,
      mesh: { ...(outline.mesh as Keys), cells: cells.map((count) => count * factor) },
      time: geometry.times && refineTime(outline.time as Keys, geometry.times, factor),
    };
    try {
      // This checks the problem against every limit, and computes nothing.
      solve(finer, options);
    } catch (error) {
      if (level === 0 || !isSlabwiseError(error)) throw error;
      const cure = `This is level ${level}, counted from 0. Ask for no more levels than ${level}, or start coarser.`;
      throw amend(error, { message: `${error.message} ${cure}` });
    }
    return { problem: finer, h: geometry.mesh.cellSize / factor };
  });
}

function cellCounts(mesh: unknown, { kit }: Geometry): number[] {
  const isValue = hasMethod(mesh, SLOTS.mesh.mark);
  if (!isValue && isMap(mesh) && Array.isArray(mesh.cells)) {
    return parse(kit.z.array(kit.number()), mesh.cells);
  }
  const source = isValue
    ? 'given as a value'
    : isMap(mesh) && mesh.file
      ? 'from a file'
      : 'without cells';
  throw inputError(
    `a mesh ${source} cannot be refined. Give min, max and cells, or run each of your own meshes and compare the errors.`,
    { path: ['mesh'] },
  );
}

function requireErrors({ equation, mesh, space, time, report }: Simulation): void {
  const { order, continuous } = space;
  const { fields } = equation.form({ dimension: mesh.dimension, order, continuous, steady: !time });
  if (!fields.some((field) => field.exact)) {
    throw inputError(
      'this key is missing, and errors are measured against it. Give any smooth formula: the source and the initial value follow from it.',
      { path: ['exact'] },
    );
  }
  if (report?.errors && !report.errors.some((norm) => time || norm === 'l2Final')) {
    throw inputError('this leaves no error to measure. Add l2Final, or remove the key.', {
      path: ['report', 'errors'],
    });
  }
}

function refineTime(time: Keys, times: readonly number[], factor: number): Keys {
  if (time.points === undefined) return { ...time, slabs: (times.length - 1) * factor };
  const points = times.flatMap((start, i) =>
    i === times.length - 1
      ? [start]
      : Array.from({ length: factor }, (_, k) => start + ((times[i + 1] - start) * k) / factor),
  );
  return { ...time, points };
}
