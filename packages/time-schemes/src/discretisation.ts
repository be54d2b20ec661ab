import {
  Assembler,
  checkForm,
  Layout,
  PenaltyWeights,
  Unknowns,
  type SlabAssembly,
} from '@slabwise/assembly/internal';
import {
  formatNumber,
  inputError,
  type SlabPlan,
  type Stage,
  type TimeScheme,
  type WeakForm,
} from '@slabwise/core';
import { SlabMesh, type Instant } from '@slabwise/fe-spaces';
import type { RunLog } from './run-log.js';
import type { Simulation } from './simulation.js';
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
  private readonly weights: readonly PenaltyWeights[];

  constructor(simulation: Simulation, log: RunLog, { plain = false } = {}) {
    const { mesh, space, time } = simulation;
    this.simulation = simulation;
    this.log = log;
    this.times = time ? checkedTimes(time.points) : [0, 0];
    this.scheme = time?.scheme ?? STEADY;
    this.form = simulation.equation.form({
      dimension: mesh.dimension,
      order: space.order,
      continuous: space.continuous,
      steady: !time,
      eulerian: this.scheme.eulerian,
    });
    checkForm(
      this.form,
      [...new Set(['all', ...mesh.names, ...(simulation.domain?.names ?? [])])],
      space.continuous,
    );
    this.layout = new Layout(mesh, space, this.form.fields, { startTime: this.times[0], plain });
    this.timeline = new Timeline(simulation, this.layout.degree, log);
    this.assembler = new Assembler(this.form, this.layout);
    this.weights = this.form.fields.map(({ weight }) => new PenaltyWeights(weight, this.layout));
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

  /** Classifies the cells, builds each field's space, and stabilises it, by default with its own weight. */
  unknowns({ plan, end, step }: PlannedSlab, weights = this.weights): Unknowns {
    const { simulation, layout, log } = this;
    const instants = (times: readonly number[]): Instant[] =>
      times.map((time) => this.timeline.at(time));
    const slabMesh = new SlabMesh(
      instants([...plan.stages.map(({ time }) => time), end]),
      instants(plan.reach ?? []),
    );
    if (slabMesh.pieceCount === 0) {
      throw inputError(
        `the domain is empty, or lies outside the mesh, at t = ${formatNumber(end)}. Move it, enlarge the mesh, or check that they use the same unit of length.`,
        { path: ['domain'], time: end },
      );
    }
    const spaces = layout.elements.map((element) => simulation.space.build(slabMesh, element));
    const stabilised = spaces.map((space, field) =>
      simulation.stabilisation.stabilise({
        space,
        step,
        weight: (piece) => weights[field].on(slabMesh, piece, step),
        extended: !!simulation.domain?.moving && (plan.reach ?? []).some((time) => time > end),
        warn: log.warn,
      }),
    );
    for (const { statistics } of stabilised) log.record(statistics);
    return new Unknowns(layout, slabMesh, spaces, stabilised, this.assembler.couplesLinks);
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
