import type { Element, Expression, Field, Mesh, SpaceFamily } from '@slabwise/core';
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
const LEAST_CAPACITY = 128;

/** How the fields of a form lie side by side on each cell. It is the same for all slabs. */
export class Layout {
  readonly mesh: Mesh;
  readonly fields: readonly Field[];
  /** One per field. */
  readonly elements: readonly Element[];
  readonly slots: readonly Slot[];
  /** The number of nodes on a cell, over all slots. */
  readonly size: number;
  /** The degree of a product of two basis functions. */
  readonly degree: number;
  /** The most quadrature points that are handled at once. */
  readonly capacity: number;

  constructor(mesh: Mesh, family: SpaceFamily, fields: readonly Field[], startTime: number) {
    this.mesh = mesh;
    this.fields = fields;
    this.elements = fields.map((field) => family.element(mesh, field.order));
    const slots: Slot[] = [];
    let offset = 0;
    fields.forEach(({ components, initial }, field) => {
      for (let component = 0; component < components; component++) {
        const element = this.elements[field];
        const value = substitute(initial?.[component] ?? constant(0), (name) =>
          name === 't' ? constant(startTime) : undefined,
        );
        slots.push({ index: slots.length, field, component, element, offset, initial: value });
        offset += element.size;
      }
    });
    this.slots = slots;
    this.size = offset;
    this.degree = 2 * Math.max(...fields.map((field) => field.order));
    this.capacity = Math.max(
      LEAST_CAPACITY,
      referenceRule(mesh.cellShape, mesh.dimension, this.richDegree).weights.length,
    );
  }

  /** One more point a direction, for integrands that are not polynomials. */
  get richDegree(): number {
    return this.degree + 2;
  }

  jetOf(symbol: FieldSymbol): Jet {
    const slot = this.slots.find(
      ({ field, component }) =>
        this.fields[field].name === symbol.field && component === symbol.component,
    )!;
    const rows = derivativesUpTo(this.mesh.dimension, highestOrder([symbol]));
    return { slot, row: rows.map(String).indexOf(String(symbol.derivative)), rate: symbol.rate };
  }
}
