import { inputError, type Stabilisation } from '@slabwise/core';

/** The paper's standard FEM, for comparison. Small cuts make it ill conditioned or singular. */
export function noStabilisation(): Stabilisation {
  return {
    stabilise({ extended }) {
      if (!extended) return {};
      throw inputError(
        'this time scheme needs the solution on a strip outside the moving domain, where the equation says nothing and "none" adds nothing. Choose another stabilisation, or the dg scheme.',
        { path: ['stabilisation', 'method'] },
      );
    },
  };
}
