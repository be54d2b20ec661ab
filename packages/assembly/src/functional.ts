import { CellStatus, type Expression, type Integral } from '@slabwise/core';
import { isZero } from '@slabwise/expression';
import type { Instant, Place } from '@slabwise/fe-spaces';
import { BySite } from './by-site.js';
import { integrandAt } from './form/measures.js';
import { highestOrder, symbolsOf } from './form/symbols.js';
import type { Layout } from './layout.js';
import { isBulk, visitContact, visitPart, type RuleVisitor } from './patches.js';
import { PointProgram } from './point-program.js';
import type { Sample } from './samples/sample.js';
import { Samples, splitBulk } from './samples/samples.js';
import { LocalState, type State } from './state.js';

export interface Evaluator {
  readonly samples: Samples;
  readonly program: PointProgram;
  readonly local: LocalState;
}

export function createEvaluator(formulas: readonly Expression[], layout: Layout): Evaluator {
  const order = highestOrder(symbolsOf(formulas, 'trial').values());
  return {
    samples: new Samples(layout, order, layout.richDegree),
    program: new PointProgram(formulas, layout),
    local: new LocalState(layout),
  };
}

export function activeCells({ cut: { status } }: Instant): Int32Array {
  const cells = new Int32Array(status.length);
  let count = 0;
  for (let cell = 0; cell < status.length; cell++)
    if (status[cell] !== CellStatus.exterior) cells[count++] = cell;
  return cells.subarray(0, count);
}

export function volumeOf(instant: Instant): number {
  let volume = 0;
  const { mesh, status } = instant.cut;
  for (let cell = 0; cell < status.length; cell++) {
    if (status[cell] === CellStatus.interior) volume += mesh.form(cell).volume;
    else if (status[cell] === CellStatus.cut)
      for (const part of instant.cut.parts(cell)) volume += part.volume;
  }
  return volume;
}

export function placesOf(instant: Instant, cell: number): Place[] {
  return instant.cut.parts(cell).map((_, part) => ({ instant, cell, part }));
}

/** Numbers that depend on the fields at an instant, each a sum of integrals. */
export class Functionals {
  private readonly count: number;
  private readonly evaluators: BySite<Evaluator | undefined>;

  constructor(functionals: readonly (readonly Integral[])[], layout: Layout) {
    this.count = functionals.length;
    this.evaluators = new BySite((site) => {
      const formulas = functionals.map((integrals) => integrandAt(integrals, site));
      if (formulas.every((formula) => isZero(formula))) return undefined;
      return createEvaluator(formulas, site === 'faces' ? layout.twoSided : layout);
    });
  }

  evaluate(instant: Instant, state: State): Float64Array {
    const totals = new Float64Array(this.count);
    if (this.count === 0) return totals;
    const { cut } = instant;
    const { cells: onCells, faces: onFaces } = this.evaluators;
    const addRule: RuleVisitor<Evaluator> = (evaluator, places, rule) => {
      evaluator.local.gather(state, places);
      const sample = evaluator.samples.rule;
      for (let from = 0; sample.load(places, rule, from); from += sample.count)
        addIntegrals(evaluator, sample, totals);
    };

    const active = activeCells(instant);
    const { bulk, rest } = splitBulk(cut.mesh, active, (cell) =>
      isBulk(instant, cell) ? cell : -1,
    );
    for (const cell of rest)
      for (const place of placesOf(instant, cell)) visitPart(place, this.evaluators, addRule);
    if (onCells) for (const cells of bulk) addBulk(onCells, instant, state, cells, totals);
    for (const cell of onFaces ? active : []) {
      for (let face = 0; face < cut.mesh.faceCount; face++) {
        if (cut.mesh.neighbour(cell, face) < cell) continue;
        for (const contact of cut.contacts(cell, face))
          visitContact(instant, cell, face, contact, onFaces!, addRule);
      }
    }
    return totals;
  }
}

function addBulk(
  evaluator: Evaluator,
  instant: Instant,
  state: State,
  cells: Int32Array,
  totals: Float64Array,
): void {
  const sample = evaluator.samples.bulk;
  sample.time = instant.time;
  for (let from = 0; from < cells.length; from += sample.width) {
    const batch = cells.subarray(from, from + sample.width);
    sample.load(batch);
    evaluator.local.gatherWhole(state, instant, batch);
    addIntegrals(evaluator, sample, totals);
  }
}

function addIntegrals({ program, local }: Evaluator, sample: Sample, totals: Float64Array): void {
  const outputs = program.run(sample, local);
  for (let k = 0; k < totals.length; k++) totals[k] += sample.integrate(outputs[k]);
}
