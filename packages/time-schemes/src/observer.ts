import {
  cells,
  drawPicture,
  fieldComponents,
  Functionals,
  integral,
  locate,
  PointValues,
} from '@slabwise/assembly';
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
import type { SolvedSlab } from './solve-slab.js';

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

  observe(slab: SolvedSlab): Slab {
    const { layout, timeline, times } = this.discretisation;
    const { index, start, end } = slab;
    let latest: Instant | undefined;
    const instantAt = (time: number): Instant => {
      checkWithin(time, slab);
      if (latest?.time !== time)
        latest =
          slab.slabMesh.instants.find((known) => known.time === time) ?? timeline.glimpse(time);
      return latest;
    };
    const componentsAt = (point: Point, time = end): number[] | null => {
      checkPoint(point, layout.mesh.dimension);
      const place = locate(instantAt(time), point);
      return place
        ? this.components.evaluate(slab.at(time), place, Float64Array.from(point))
        : null;
    };
    const value = (point: Point, time?: number): number | null =>
      componentsAt(point, time)?.[0] ?? null;
    return {
      index,
      count: times.length - 1,
      start,
      end,
      step: this.step(slab, instantAt(end), value),
      value,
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

  private step(slab: SolvedSlab, instant: Instant, value: Slab['value']): Step {
    const { integrals = {}, probes = {} } = this.discretisation.simulation.report ?? {};
    const totals = this.integrals.evaluate(instant, slab.at(slab.end));
    const t = slab.end;
    return {
      t,
      unknowns: slab.unknownCount,
      iterations: slab.iterations,
      volume: volumeOf(instant, slab),
      integrals: Object.fromEntries(Object.keys(integrals).map((name, k) => [name, totals[k]])),
      probes: Object.fromEntries(
        Object.entries(probes).map(([name, formulas]) => {
          const point = formulas.map((formula) => evaluate(formula, { t }));
          checkPoint(point, instant.cut.mesh.dimension, ['report', 'probes', name]);
          return [name, value(point)];
        }),
      ),
    };
  }
}

function volumeOf({ cut }: Instant, { slabMesh: { pieceToCell } }: SolvedSlab): number {
  let volume = 0;
  pieceToCell.forEach((cell, piece) => {
    if (piece > 0 && pieceToCell[piece - 1] === cell) return;
    for (const part of cut.parts(cell)) volume += part.volume;
  });
  return volume;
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
