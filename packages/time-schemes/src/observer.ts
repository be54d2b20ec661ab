import { cells, inPhase, integral } from '@slabwise/assembly';
import {
  drawPicture,
  FieldValues,
  Functionals,
  ofError,
  squaredNorm,
  volumeOf,
  type Phases,
} from '@slabwise/assembly/internal';
import {
  formatNumber,
  formatPoint,
  inputError,
  type Expression,
  type Integral,
  type Layers,
  type Picture,
  type Point,
  type Probe,
  type Slab,
  type Step,
} from '@slabwise/core';
import { evaluate, substitute } from '@slabwise/expression';
import type { Discretisation } from './discretisation.js';
import { wantedNorms } from './error-integrals.js';
import { Forces } from './forces.js';
import type { SolvedSlab } from './history.js';
import { reportVariables } from './report-variables.js';

/** A time this far outside a slab, relative to its length, is taken for round-off. */
const TIME_TOLERANCE = 1e-9;

/** Makes what users see of a slab: its row of the history, point values and pictures. */
export class Observer {
  private readonly discretisation: Discretisation;
  private readonly fields: FieldValues;
  private readonly forces: Forces | undefined;
  /** The integrals, then perhaps the squared error. */
  private readonly totals: Functionals;

  constructor(discretisation: Discretisation) {
    const { layout, form, simulation } = discretisation;
    const { integrals = {}, forces = [] } = simulation.report ?? {};
    const { dimension } = layout.mesh;
    const overPhases = (formula: Expression): Integral[] =>
      layout.byPhase.map(({ phases: [phase] }) => {
        const nameToValue = reportVariables(form, dimension, phase);
        return integral(
          inPhase(phase, cells),
          substitute(formula, (name) => nameToValue.get(name)),
        );
      });
    this.discretisation = discretisation;
    this.fields = new FieldValues(layout);
    this.forces = forces.length > 0 ? new Forces(discretisation, forces) : undefined;
    this.totals = new Functionals(
      [
        ...Object.values(integrals).map(overPhases),
        ...(wantedNorms(discretisation).includes('l2SpaceTime')
          ? [ofError(squaredNorm(form, dimension), form)]
          : []),
      ],
      layout,
    );
  }

  step(slab: SolvedSlab): Step {
    const { simulation, timeline, layout } = this.discretisation;
    const { integrals = {}, probes = {} } = simulation.report ?? {};
    const { dimension } = layout.mesh;
    const { end: t, newtonSteps } = slab;
    const phases = timeline.at(t);
    const totals = [...this.totals.evaluate(phases, slab.at(t), slab.step)];
    const probe = (name: string): Probe => {
      const point = probes[name].map((formula) => evaluate(formula, { t }));
      checkPoint(point, dimension, ['report', 'probes', name]);
      return toProbe(this.fields.at(phases, slab.at(t), point));
    };
    return {
      t,
      unknowns: slab.unknownCount,
      iterations: slab.iterations,
      ...(newtonSteps !== undefined && { newtonSteps }),
      volume: volumeOf(phases),
      integrals: byName(Object.keys(integrals), () => totals.shift()!),
      probes: byName(Object.keys(probes), probe),
      ...(this.forces && { forces: this.forces.at(slab) }),
      ...(totals.length > 0 && { error: Math.sqrt(totals[0]) }),
    };
  }

  view(slab: SolvedSlab, step: Step): Slab {
    const { layout, timeline, slabCount } = this.discretisation;
    const { index, start, end } = slab;
    let latest: Phases | undefined;
    const phasesAt = (time: number): Phases => {
      checkWithin(time, slab);
      return latest?.time === time ? latest : (latest = timeline.glimpse(time));
    };
    const fields = (point: Point, time = end): Record<string, number[]> | null => {
      checkPoint(point, layout.mesh.dimension);
      return this.fields.at(phasesAt(time), slab.at(time), point);
    };
    let lastPicture: Picture | undefined;
    const draw = (time: number): Picture => drawPicture(this.fields, phasesAt(time), slab.at(time));
    return {
      index,
      count: slabCount,
      start,
      end,
      step,
      value: (point, time) => fields(point, time)?.[this.fields.fields[0].name][0] ?? null,
      fields,
      // Several writers ask for the picture at the end.
      picture: (time = end) => (time === end ? (lastPicture ??= draw(end)) : draw(time)),
      layers: (time = end) => layersOf(phasesAt(time), slab),
    };
  }
}

function byName<Value>(
  names: readonly string[],
  value: (name: string) => Value,
): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

function toProbe(fields: Record<string, number[]> | null): Probe {
  if (!fields) return null;
  const all = Object.values(fields).flat();
  if (all.length === 1) return all[0];
  return byName(Object.keys(fields), (name) =>
    fields[name].length > 1 ? fields[name] : fields[name][0],
  );
}

function layersOf(
  { cut: { mesh, status } }: Phases,
  { pieceToRoot, functions }: SolvedSlab,
): Layers {
  if (!pieceToRoot) return { mesh, status };
  const [{ pieceToCell }] = functions.phases;
  const cellToRoot = new Int32Array(mesh.cellCount).fill(-1);
  pieceToRoot.forEach((root, piece) => {
    if (root !== piece)
      cellToRoot[pieceToCell[piece]] = cellToRoot[pieceToCell[root]] = pieceToCell[root];
  });
  return { mesh, status, cellToRoot };
}

function checkWithin(time: number, { start, end }: SolvedSlab): void {
  const slack = TIME_TOLERANCE * (end - start);
  if (time >= start - slack && time <= end + slack) return;
  throw inputError(
    `t = ${time} is outside this slab. Give a time from ${formatNumber(start)} to ${formatNumber(end)}.`,
  );
}

function checkPoint(point: Point, dimension: number, path?: string[]): void {
  if (point.length === dimension && Array.from(point).every(Number.isFinite)) return;
  throw inputError(`${formatPoint(point)} is not a point. Give ${dimension} finite coordinates.`, {
    path,
  });
}
