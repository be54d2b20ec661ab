import type { SparseMatrix } from '@slabwise/core';
import { estimateCondition } from '@slabwise/solvers';
import { slabMatrices } from '@slabwise/time-schemes/internal';
import fc from 'fast-check';
import { buildSimulation } from '../build.js';
import type { ProblemData } from '../data.js';
import { figure } from '../failure.js';
import type { Setting } from '../generators/meshes.js';
import { conditions, dirichlet } from '../generators/problems.js';
import { slivers, type Sliver } from '../generators/slivers.js';
import { property, type Property } from '../property.js';
import type { Subject } from './subject.js';

/** The cut to compare with: thin enough that a sound method has reached its limit. */
const REFERENCE_DEPTH = 0.01;
/** Aggregates change shape as the cut moves, which alone can cost a factor of 10. */
const MOST_GROWTH = 100;

interface SliverCase {
  readonly sliver: Sliver;
  readonly problem: ProblemData;
}

function sliverCases({ spaces }: Subject, setting: Setting): fc.Arbitrary<SliverCase> {
  return fc
    .tuple(slivers(setting), spaces(setting), conditions(0))
    .map(([sliver, space, boundary]) => {
      const { mesh, domain } = sliver;
      const equation = { diffusion: 1, reaction: 1 };
      return { sliver, problem: { mesh, space, domain, equation, boundary } };
    });
}

export function conditioning(subject: Subject): Property {
  return property({
    runs: [6, 1],
    cases: (setting) => sliverCases(subject, setting),
    show: ({ problem }) => problem,
    judge({ sliver, problem }) {
      const matrices = [sliver.withDepth(REFERENCE_DEPTH), sliver.domain].map((domain) =>
        slabMatrices(buildSimulation({ ...problem, domain }, subject)),
      );
      for (const name of ['mass', 'stiffness'] as const) {
        const [before, after] = matrices.map((both) => estimateCondition(both[name]()) ?? Infinity);
        if (after < MOST_GROWTH * before) continue;
        return (
          `as a cut shrinks from ${REFERENCE_DEPTH} to ${figure(sliver.depth)} of a cell, the condition number of the ${name} matrix ` +
          `goes from ${figure(before)} to ${figure(after)}. Every function on a cut piece must be controlled by those on whole cells.`
        );
      }
      return undefined;
    },
  });
}

export function positivity(subject: Subject): Property {
  return property({
    runs: [6, 1],
    cases: (setting) =>
      sliverCases(subject, setting).map(({ problem }) => ({ ...problem, boundary: dirichlet(0) })),
    judge(problem) {
      const { matrix } = slabMatrices(buildSimulation(problem, subject)).stiffness();
      if (isPositiveDefinite(matrix)) return undefined;
      return (
        'some function has an energy a(u, u) that is not positive, so the method is not coercive. ' +
        "A penalty has the wrong sign, or is too weak to control Nitsche's flux on a small cut."
      );
    },
  });
}

/** Eliminates in the symmetric part of a small scalar matrix. All pivots must be positive. */
function isPositiveDefinite({ nodeCount: size, starts, columns, values }: SparseMatrix): boolean {
  const dense = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      dense[row * size + columns[k]] += values[k];
      dense[columns[k] * size + row] += values[k];
    }
  }
  for (let pivot = 0; pivot < size; pivot++) {
    if (!(dense[pivot * size + pivot] > 0)) return false;
    for (let row = pivot + 1; row < size; row++) {
      const factor = dense[pivot * size + row] / dense[pivot * size + pivot];
      if (factor === 0) continue;
      for (let column = row; column < size; column++)
        dense[row * size + column] -= factor * dense[pivot * size + column];
    }
  }
  return true;
}
