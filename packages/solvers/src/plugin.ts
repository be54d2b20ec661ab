import {
  defineEntry,
  definePlugin,
  type Entry,
  type LinearSolver,
  type Plugin,
} from '@slabwise/core';
import { autoSolver } from './auto-solver.js';
import { directSolver } from './direct/direct-solver.js';
import { gmresSolver } from './iterative/gmres-solver.js';
import { smearsSolver } from './smears/smears-solver.js';
import type { SolverOptions } from './tolerance.js';

function solverEntry(
  summary: string,
  create: (options: SolverOptions) => LinearSolver,
): Entry<LinearSolver, SolverOptions> {
  return defineEntry({
    summary,
    options: ({ z, number }) =>
      z.strictObject({
        tolerance: number()
          .optional()
          .describe(
            'The residual to reach, relative to the right-hand side (1e-10; GMRES eases it to suit the mesh)',
          ),
      }),
    create,
  });
}

export const solversPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'solvers',
  solvers: {
    auto: /* @__PURE__ */ solverEntry('GMRES where it pays, and else the sparse LU', autoSolver),
    direct: /* @__PURE__ */ solverEntry(
      'Sparse LU with pivoting and a residual check',
      directSolver,
    ),
    gmres: /* @__PURE__ */ solverEntry(
      'GMRES with multigrid, which falls back to the LU',
      gmresSolver,
    ),
    smears: /* @__PURE__ */ solverEntry(
      'Preconditioned conjugate gradients for dg on a fixed domain',
      smearsSolver,
    ),
  },
});
