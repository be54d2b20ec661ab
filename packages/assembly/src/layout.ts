import {
  inputError,
  type CellForm,
  type Element,
  type Expression,
  type Field,
  type Mesh,
  type Phase,
  type SpaceFamily,
} from '@slabwise/core';
import { constant, substitute } from '@slabwise/expression';
import { derivativesUpTo } from '@slabwise/fe-spaces/internal';
import { referenceRule } from '@slabwise/quadrature';
import { AssemblyArena } from '@slabwise/sparse/internal';
import { Scratch } from './scratch.js';
import { abscissaeOf } from './tensor/line-tables.js';
import { phaseOf } from './form/measures.js';
import { highestOrder, type FieldSymbol } from './form/symbols.js';

/** One component of one field. */
export interface Slot {
  readonly index: number;
  /** Its place in a state, which has the slots of the inside and then those of the outside. */
  readonly stateIndex: number;
  readonly field: Field;
  readonly component: number;
  /** Which of a rule's places it lies on. */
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
const LEAST_CAPACITY = 1024;

export interface LayoutOptions {
  /** When the initial values are taken. */
  readonly startTime?: number;
  /**
   * Forgoes sum factorisation, whose round-off is relative to a whole cell. That matters only to the
   * condition number of an unstabilised sliver.
   */
  readonly plain?: boolean;
  /** The phase on each side. */
  readonly phases?: readonly Phase[];
}

/** How the fields of a form lie side by side on a cell, on the two cells of a face, or on the interface. */
export class Layout {
  readonly mesh: Mesh;
  /** The phase on each side. */
  readonly phases: readonly Phase[];
  /** Those of side 0, then those of side 1. Each has a table of its basis. */
  readonly fields: readonly Field[];
  readonly elements: readonly Element[];
  readonly tableToSide: readonly number[];
  /** Those of side 0 first. */
  readonly slots: readonly Slot[];
  /** The number of nodes, over all slots. */
  readonly size: number;
  /** The degree of a product of two basis functions. */
  readonly degree: number;
  /** The most quadrature points that are handled at once. It is even. */
  readonly capacity: number;
  /** True if the basis on each cell is a product of one function for each axis of space. */
  readonly isTensor: boolean;
  /** The layout of a face. */
  readonly twoSided: Layout;
  /** On the layout of the inside, if the form has two phases. */
  readonly outside?: Layout;
  readonly interface?: Layout;
  private ownArena: AssemblyArena | undefined = undefined;
  private ownScratch: Scratch | undefined = undefined;

  /** `fields` are all those of the form. */
  constructor(
    mesh: Mesh,
    family: SpaceFamily,
    fields: readonly Field[],
    options: LayoutOptions = {},
  ) {
    const { startTime = 0, plain = false, phases = ['inside'] } = options;
    const fieldsOf = (phase: Phase): Field[] => fields.filter((field) => phaseOf(field) === phase);
    this.mesh = mesh;
    this.phases = phases;
    this.fields = phases.flatMap(fieldsOf);
    this.tableToSide = phases.flatMap((phase, side) => fieldsOf(phase).map(() => side));
    this.elements = this.fields.map((field) => family.element(mesh, field.order));
    this.slots = listSlots(this, [...fieldsOf('inside'), ...fieldsOf('outside')], startTime);
    this.size = this.slots.reduce((size, slot) => size + slot.element.size, 0);
    this.degree = 2 * Math.max(...fields.map((field) => field.order));
    this.capacity =
      Math.max(
        LEAST_CAPACITY,
        referenceRule(mesh.cellShape, mesh.dimension, this.richDegree).weights.length + 1,
      ) & ~1;
    this.isTensor =
      !plain &&
      phases.length === 1 &&
      this.elements.every((element) => abscissaeOf(element)) &&
      isCartesian(mesh);
    const on = (...sides: Phase[]): Layout =>
      new Layout(mesh, family, fields, { ...options, phases: sides });
    this.twoSided = phases.length === 2 ? this : on(phases[0], phases[0]);
    if (!options.phases && fieldsOf('outside').length > 0)
      [this.outside, this.interface] = [on('outside'), on('inside', 'outside')];
  }

  /** Work space for its samples. */
  get arena(): AssemblyArena {
    return (this.ownArena ??= new AssemblyArena());
  }

  get scratch(): Scratch {
    return (this.ownScratch ??= new Scratch(this.arena));
  }

  /** The offset in the arena of a value for each point of a sample. They start as zeros, and a kernel may write one more. */
  newLine(): number {
    return this.arena.allocate(this.capacity + 1);
  }

  /** They last until something allocates. */
  views(lines: readonly number[]): Float64Array[] {
    return lines.map((line) => this.arena.values.subarray(line, line + this.capacity));
  }

  /** This layout, then that of the outside if there is one. */
  get byPhase(): Layout[] {
    return this.outside ? [this, this.outside] : [this];
  }

  get isFace(): boolean {
    return this.phases[0] === this.phases[1];
  }

  /** One more point a direction, for integrands that are not polynomials. */
  get richDegree(): number {
    return this.degree + 2;
  }

  jetOf(symbol: FieldSymbol): Jet {
    const slot = this.slots.find(
      ({ field, component, side }) =>
        field.name === symbol.field &&
        phaseOf(field) === symbol.phase &&
        component === symbol.component &&
        (this.isFace ? side : 0) === symbol.side,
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

function listSlots(
  { fields, elements, tableToSide }: Layout,
  inStateOrder: readonly Field[],
  startTime: number,
): Slot[] {
  const atStart = (name: string): Expression | undefined =>
    name === 't' ? constant(startTime) : undefined;
  const slots: Slot[] = [];
  let offset = 0;
  fields.forEach((field, table) => {
    const before = inStateOrder.slice(0, inStateOrder.indexOf(field));
    const first = before.reduce((count, { components }) => count + components, 0);
    for (let component = 0; component < field.components; component++) {
      slots.push({
        index: slots.length,
        stateIndex: first + component,
        field,
        component,
        side: tableToSide[table],
        table,
        element: elements[table],
        offset,
        initial: substitute(field.initial?.[component] ?? constant(0), atStart),
      });
      offset += elements[table].size;
    }
  });
  return slots;
}

function isCartesian(mesh: Mesh): boolean {
  if (mesh.grid && mesh.cellShape === 'cube') return true;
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
