import {
  inputError,
  type Element,
  type Expression,
  type Field,
  type Mesh,
  type SpaceFamily,
} from '@slabwise/core';
import { constant, substitute } from '@slabwise/expression';
import { derivativesUpTo } from '@slabwise/fe-spaces';
import { referenceRule } from '@slabwise/quadrature';
import { highestOrder, type FieldSymbol } from './form/symbols.js';

/** One component of one field. */
export interface Slot {
  readonly index: number;
  /** The field's place in the form. */
  readonly field: number;
  readonly component: number;
  readonly side: number;
  /** Which of a sample's tables holds its basis. */
  readonly table: number;
  readonly element: Element;
  /** Where its nodes start among a cell's. */
  readonly offset: number;
  readonly initial: Expression;
}

/** Where the tables hold a symbol: its slot, and its row among `derivativesUpTo`. */
export interface Jet {
  readonly slot: Slot;
  readonly row: number;
  readonly rate: boolean;
}

/** Enough points at a time to keep the kernels busy, and few enough to stay in cache. */
const LEAST_CAPACITY = 512;

/** How the fields of a form lie side by side on a cell, or on the two cells of a face. */
export class Layout {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  /** One per field. */
  readonly elements: readonly Element[];
  readonly sides: number;
  /** Those of side 0 first. */
  readonly slots: readonly Slot[];
  /** The number of nodes, over all slots. */
  readonly size: number;
  /** The degree of a product of two basis functions. */
  readonly degree: number;
  /** The most quadrature points that are handled at once. */
  readonly capacity: number;
  /** The layout of a face. */
  readonly twoSided: Layout;

  constructor(
    mesh: Mesh,
    family: SpaceFamily,
    fields: readonly Field[],
    startTime: number,
    sides = 1,
  ) {
    this.mesh = mesh;
    this.fields = fields;
    this.elements = fields.map((field) => family.element(mesh, field.order));
    this.sides = sides;
    const atStart = (name: string): Expression | undefined =>
      name === 't' ? constant(startTime) : undefined;
    const slots: Slot[] = [];
    let offset = 0;
    for (let table = 0; table < sides * fields.length; table++) {
      const [side, field] = [Math.floor(table / fields.length), table % fields.length];
      const element = this.elements[field];
      for (let component = 0; component < fields[field].components; component++) {
        const initial = substitute(fields[field].initial?.[component] ?? constant(0), atStart);
        slots.push({
          index: slots.length,
          field,
          component,
          side,
          table,
          element,
          offset,
          initial,
        });
        offset += element.size;
      }
    }
    this.slots = slots;
    this.size = offset;
    this.degree = 2 * Math.max(...fields.map((field) => field.order));
    this.capacity = Math.max(
      LEAST_CAPACITY,
      referenceRule(mesh.cellShape, mesh.dimension, this.richDegree).weights.length,
    );
    this.twoSided = sides === 2 ? this : new Layout(mesh, family, fields, startTime, 2);
  }

  /** One more point a direction, for integrands that are not polynomials. */
  get richDegree(): number {
    return this.degree + 2;
  }

  jetOf(symbol: FieldSymbol): Jet {
    const slot = this.slots.find(
      ({ field, component, side }) =>
        this.fields[field].name === symbol.field &&
        component === symbol.component &&
        side === symbol.side,
    );
    if (!slot) throw inputError('jump and mean belong in integrals over faces.');
    const rows = derivativesUpTo(this.mesh.dimension, highestOrder([symbol]));
    return { slot, row: rows.map(String).indexOf(String(symbol.derivative)), rate: symbol.rate };
  }
}
