import {
  defineEntry,
  definePlugin,
  type Entry,
  type LinearSolver,
  type Plugin,
} from '@slabwise/core';
import { directSolver, type DirectSolverOptions } from './direct/direct-solver.js';

function directEntry(summary: string): Entry<LinearSolver, DirectSolverOptions> {
  return defineEntry({
    summary,
    options: ({ z, number }) =>
      z.strictObject({
        tolerance: number()
          .optional()
          .describe('The residual to reach, relative to the right-hand side (1e-10)'),
      }),
    create: (options) => directSolver(options),
  });
}

export const solversPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'solvers',
  solvers: {
    auto: /* @__PURE__ */ directEntry('The default solver, which is the sparse LU'),
    direct: /* @__PURE__ */ directEntry('Sparse LU with pivoting and a residual check'),
  },
});
