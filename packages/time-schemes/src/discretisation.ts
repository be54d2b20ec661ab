import {
  Assembler,
  checkForm,
  Layout,
  type SlabAssembly,
  type Unknowns,
} from '@slabwise/assembly/internal';
import {
  inputError,
  type SlabPlan,
  type Stage,
  type TimeScheme,
  type WeakForm,
} from '@slabwise/core';
import type { RunLog } from './run-log.js';
import { weakFormOf, type Simulation } from './simulation.js';
import { SlabSpaces } from './slab-spaces.js';
import { Timeline } from './timeline.js';

export interface PlannedSlab {
  readonly index: number;
  readonly start: number;
  readonly end: number;
  /** Infinity for a steady problem. */
  readonly step: number;
  readonly plan: SlabPlan;
}

/** A steady problem is one slab with one stage. */
const STEADY: TimeScheme = {
  order: 0,
  memory: 0,
  plan: () => ({
    stages: [{ time: 0, test: [1], value: { unknowns: [1] }, rate: { unknowns: [0] } }],
    solution: () => ({ unknowns: [1] }),
  }),
};

/** What stays the same for all slabs of a simulation, and the steps from a slab to its system. */
export class Discretisation {
  readonly simulation: Simulation;
  readonly log: RunLog;
  readonly times: readonly number[];
  readonly scheme: TimeScheme;
  readonly form: WeakForm;
  readonly layout: Layout;
  readonly timeline: Timeline;
  readonly assembler: Assembler;
  readonly spaces: SlabSpaces;

  constructor(simulation: Simulation, log: RunLog, { plain = false } = {}) {
    const { mesh, space, time } = simulation;
    this.simulation = simulation;
    this.log = log;
    this.times = time ? checkedTimes(time.points) : [0, 0];
    this.scheme = time?.scheme ?? STEADY;
    this.form = weakFormOf(simulation);
    checkForm(
      this.form,
      { walls: mesh.names, shapes: simulation.domain?.names ?? [] },
      space.continuous,
    );
    this.layout = new Layout(mesh, space, this.form.fields, { startTime: this.times[0], plain });
    this.timeline = new Timeline(simulation, this.layout.degree, !!this.layout.outside, log);
    this.assembler = new Assembler(this.form, this.layout);
    this.spaces = new SlabSpaces(this);
  }

  get slabCount(): number {
    return this.times.length - 1;
  }

  plan(index: number): PlannedSlab {
    const [start, end] = [this.times[index], this.times[index + 1]];
    return {
      index,
      start,
      end,
      step: this.simulation.time ? end - start : Infinity,
      plan: this.scheme.plan(this.times, index),
    };
  }

  assembly(
    unknowns: Unknowns,
    stages: readonly Stage[],
    step: number,
    assembler = this.assembler,
  ): SlabAssembly {
    const placed = stages.map((stage) => ({ ...stage, instant: this.timeline.at(stage.time) }));
    return assembler.slab(unknowns, placed, step, this.log.warn);
  }
}

function checkedTimes(points: readonly number[]): readonly number[] {
  if (
    points.length >= 2 &&
    points.every((time, k) => Number.isFinite(time) && (k === 0 || time > points[k - 1]))
  )
    return points;
  throw inputError('give two or more times, in ascending order.', { path: ['time', 'points'] });
}
