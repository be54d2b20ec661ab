import {
  inputError,
  type CellForm,
  type Element,
  type Expression,
  type Field,
  type Mesh,
  type SpaceFamily,
} from '@slabwise/core';
import { constant, substitute } from '@slabwise/expression';
import { derivativesUpTo } from '@slabwise/fe-spaces';
import { referenceRule } from '@slabwise/quadrature';
import { abscissaeOf } from './tensor/line-tables.js';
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
  readonly derivative: readonly number[];
  readonly rate: boolean;
}

/** Enough points at a time to keep the kernels busy, and few enough to stay in cache. */
const LEAST_CAPACITY = 512;

export interface LayoutOptions {
  /** When the initial values are taken. */
  readonly startTime?: number;
  /**
   * Forgoes sum factorisation, whose round-off is relative to a whole cell. That matters only to the
   * condition number of an unstabilised sliver.
   */
  readonly plain?: boolean;
  readonly sides?: number;
}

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
  /** True if the basis on each cell is a product of one function for each axis of space. */
  readonly isTensor: boolean;
  /** The layout of a face. */
  readonly twoSided: Layout;

  constructor(
    mesh: Mesh,
    family: SpaceFamily,
    fields: readonly Field[],
    { startTime = 0, plain = false, sides = 1 }: LayoutOptions = {},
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
    this.isTensor =
      !plain &&
      sides === 1 &&
      this.elements.every((element) => abscissaeOf(element)) &&
      isCartesian(mesh);
    this.twoSided = sides === 2 ? this : new Layout(mesh, family, fields, { startTime, sides: 2 });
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
    return {
      slot,
      row: rows.map(String).indexOf(String(symbol.derivative)),
      derivative: symbol.derivative,
      rate: symbol.rate,
    };
  }
}

function isCartesian(mesh: Mesh): boolean {
  let checked: CellForm | undefined;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const form = mesh.form(cell);
    if (
      form !== checked &&
      form.jacobian.some((entry, k) => entry !== 0 && k % (mesh.dimension + 1) !== 0)
    )
      return false;
    checked = form;
  }
  return true;
}
