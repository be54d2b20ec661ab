import { cells, inner, inPhase, integral, times } from '@slabwise/assembly';
import {
  Assembler,
  fieldComponents,
  guessSolution,
  INITIAL_STATE,
  phaseOf,
  type StageState,
  type Unknowns,
} from '@slabwise/assembly/internal';
import type { LinearSystem } from '@slabwise/core';
import { variable } from '@slabwise/expression';
import { dg } from './dg.js';
import { Discretisation, type PlannedSlab } from './discretisation.js';
import { RunLog } from './run-log.js';
import type { Simulation } from './simulation.js';
import { stageStates } from './nonlinear-slab.js';
import { SlabSpaces } from './slab-spaces.js';
import { slabSystem } from './slab-system.js';
import { withSlabTimes } from './failures.js';

/** Matrices on the free unknowns of the first slab, each assembled when it is asked for. */
export interface SlabMatrices {
  /** The paper's M: the integral of u v in space and time, plus h^2 times any unweighted penalty. */
  mass(): LinearSystem;
  /** The paper's A: the time integral of all terms without du/dt, plus any penalty. */
  stiffness(): LinearSystem;
  /** What the time scheme solves; for a nonlinear form, in Newton's first step. */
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

  /** A nonlinear form is linearised at its initial value. */
  const linearised = (
    slab: PlannedSlab,
    unknowns: Unknowns,
  ): { states: StageState[]; guess: Float64Array } | undefined => {
    if (discretisation.assembler.isLinear) return undefined;
    const guess = guessSolution(
      unknowns,
      slab.plan.stages[0].test.map(() => INITIAL_STATE),
    );
    return {
      states: stageStates(discretisation, slab, unknowns, guess, [INITIAL_STATE]),
      guess,
    };
  };

  const integrated = (assembler: Assembler, spaces = discretisation.spaces): LinearSystem => {
    const { unknowns } = spaces.unknowns(galerkin, undefined, INITIAL_STATE);
    const stages = galerkin.plan.stages
      .filter((stage) => !stage.rateOnly)
      .map((stage) => ({ ...stage, rate: { unknowns: stage.test.map(() => 0) } }));
    const states = linearised(
      { ...galerkin, plan: { ...galerkin.plan, stages } },
      unknowns,
    )?.states;
    return {
      matrix: discretisation.assembly(unknowns, stages, first.step, assembler).matrix({ states }),
      positions: unknowns.positions(),
    };
  };

  return {
    mass: located(() => {
      const { dimension } = layout.mesh;
      const residual = form.fields.map((field) =>
        integral(
          inPhase(phaseOf(field), cells),
          inner(fieldComponents(field, dimension), fieldComponents(field, dimension, 'test')),
        ),
      );
      const squaredSize = times(variable('h'), variable('h'));
      return integrated(
        new Assembler({ residual }, layout),
        new SlabSpaces(discretisation, squaredSize),
      );
    }),
    stiffness: located(() => integrated(discretisation.assembler)),
    system: located(() => {
      const { unknowns } = discretisation.spaces.unknowns(first, undefined, INITIAL_STATE);
      const assembly = discretisation.assembly(unknowns, first.plan.stages, first.step);
      const point = linearised(first, unknowns);
      return {
        ...slabSystem(discretisation, first, unknowns, assembly, point?.states),
        rightHandSide: point
          ? assembly.defect(point.states, point.guess)
          : assembly.addMemory([INITIAL_STATE], assembly.load()),
      };
    }),
  };
}
