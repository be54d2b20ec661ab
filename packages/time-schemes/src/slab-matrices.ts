import { cells, inner, integral, times } from '@slabwise/assembly';
import {
  Assembler,
  fieldComponents,
  INITIAL_STATE,
  PenaltyWeights,
} from '@slabwise/assembly/internal';
import type { LinearSystem } from '@slabwise/core';
import { variable } from '@slabwise/expression';
import { dg } from './dg.js';
import { Discretisation, type PlannedSlab } from './discretisation.js';
import { RunLog } from './run-log.js';
import type { Simulation } from './simulation.js';
import { assembleSlab } from './slab-system.js';
import { withSlabTimes } from './failures.js';

/** Matrices on the free unknowns of the first slab, each assembled when it is asked for. */
export interface SlabMatrices {
  /** The paper's M: the integral of u v in space and time, plus h^2 times any unweighted penalty. */
  mass(): LinearSystem;
  /** The paper's A: the time integral of all terms without du/dt, plus any penalty. */
  stiffness(): LinearSystem;
  /** What the time scheme solves. */
  system(): LinearSystem & { readonly rightHandSide: Float64Array };
}

/** M and A use P_q in time, for the scheme's order q, whatever the scheme. */
export function slabMatrices(simulation: Simulation): SlabMatrices {
  const discretisation = new Discretisation(simulation, new RunLog(), { plain: true });
  const { form, layout, scheme } = discretisation;
  const first = discretisation.plan(0);
  const galerkin: PlannedSlab = simulation.time
    ? { ...first, plan: dg({ order: scheme.order }).plan(discretisation.times, 0) }
    : first;
  const located =
    <Result>(work: () => Result) =>
    (): Result => {
      try {
        return work();
      } catch (error) {
        throw withSlabTimes(error, first);
      }
    };

  const integrated = (assembler: Assembler, weights?: PenaltyWeights[]): LinearSystem => {
    const unknowns = discretisation.unknowns(galerkin, weights);
    const stages = galerkin.plan.stages
      .filter((stage) => !stage.rateOnly)
      .map((stage) => ({ ...stage, rate: { unknowns: stage.test.map(() => 0) } }));
    return {
      matrix: discretisation.assembly(unknowns, stages, first.step, assembler).matrix(),
      positions: unknowns.positions(),
    };
  };

  return {
    mass: located(() => {
      const { dimension } = layout.mesh;
      const products = form.fields.map((field) =>
        inner(fieldComponents(field, dimension), fieldComponents(field, dimension, 'test')),
      );
      const squaredSize = new PenaltyWeights(times(variable('h'), variable('h')), layout);
      return integrated(
        new Assembler({ residual: [integral(cells, ...products)] }, layout),
        form.fields.map(() => squaredSize),
      );
    }),
    stiffness: located(() => integrated(discretisation.assembler)),
    system: located(() => {
      const { system, assembly } = assembleSlab(
        discretisation,
        first,
        discretisation.unknowns(first),
      );
      return { ...system, rightHandSide: assembly.addMemory([INITIAL_STATE], assembly.load()) };
    }),
  };
}
