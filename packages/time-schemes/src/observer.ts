import { cells, integral } from '@slabwise/assembly';
import {
  drawPicture,
  fieldComponents,
  Functionals,
  locate,
  PointValues,
  volumeOf,
} from '@slabwise/assembly/internal';
import {
  formatNumber,
  formatPoint,
  inputError,
  type Expression,
  type Point,
  type Slab,
  type Step,
} from '@slabwise/core';
import { evaluate, substitute } from '@slabwise/expression';
import type { Instant } from '@slabwise/fe-spaces';
import type { Discretisation } from './discretisation.js';
import type { SolvedSlab } from './history.js';

/** A time this far outside a slab, relative to its length, is taken for round-off. */
const TIME_TOLERANCE = 1e-9;

/** Makes what users see of a slab: its row of the history, point values and pictures. */
export class Observer {
  private readonly discretisation: Discretisation;
  private readonly components: PointValues;

  private readonly integrals: Functionals;

  constructor(discretisation: Discretisation) {
    const { layout, form, simulation } = discretisation;
    const componentsOf = new Map(
      form.fields.map((field) => [field.name, fieldComponents(field, layout.mesh.dimension)]),
    );
    const ofFields = (formula: Expression): Expression =>
      substitute(formula, (name) => componentsOf.get(name)?.[0]);
    const formulas = Object.values(simulation.report?.integrals ?? {});
    this.discretisation = discretisation;
    this.components = new PointValues([...componentsOf.values()].flat(), layout);
    this.integrals = new Functionals(
      formulas.map((formula) => [integral(cells, ofFields(formula))]),
      layout,
    );
  }

  step(slab: SolvedSlab): Step {
    const { simulation, timeline, layout } = this.discretisation;
    const { integrals = {}, probes = {} } = simulation.report ?? {};
    const t = slab.end;
    const instant = timeline.at(t);
    const totals = this.integrals.evaluate(instant, slab.at(t));
    const probe = (name: string): number | null => {
      const point = probes[name].map((formula) => evaluate(formula, { t }));
      checkPoint(point, layout.mesh.dimension, ['report', 'probes', name]);
      return this.componentsAt(slab, instant, point)?.[0] ?? null;
    };
    return {
      t,
      unknowns: slab.unknownCount,
      iterations: slab.iterations,
      volume: volumeOf(instant),
      integrals: Object.fromEntries(Object.keys(integrals).map((name, k) => [name, totals[k]])),
      probes: Object.fromEntries(Object.keys(probes).map((name) => [name, probe(name)])),
    };
  }

  view(slab: SolvedSlab, step: Step): Slab {
    const { layout, timeline, slabCount } = this.discretisation;
    const { index, start, end } = slab;
    let latest: Instant | undefined;
    const instantAt = (time: number): Instant => {
      checkWithin(time, slab);
      return latest?.time === time ? latest : (latest = timeline.glimpse(time));
    };
    const componentsAt = (point: Point, time = end): number[] | null => {
      checkPoint(point, layout.mesh.dimension);
      return this.componentsAt(slab, instantAt(time), point);
    };
    return {
      index,
      count: slabCount,
      start,
      end,
      step,
      value: (point, time) => componentsAt(point, time)?.[0] ?? null,
      fields(point, time) {
        const values = componentsAt(point, time);
        return (
          values &&
          Object.fromEntries(
            layout.fields.map((field) => [field.name, values.splice(0, field.components)]),
          )
        );
      },
      picture: (time = end) => drawPicture(layout, this.components, instantAt(time), slab.at(time)),
    };
  }

  private componentsAt(slab: SolvedSlab, instant: Instant, point: Point): number[] | null {
    const place = locate(instant, point);
    return place
      ? this.components.evaluate(slab.at(instant.time), place, Float64Array.from(point))
      : null;
  }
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
