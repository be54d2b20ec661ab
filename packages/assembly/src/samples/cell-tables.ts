import type { CellForm, Element } from '@slabwise/core';
import { derivativesUpTo, physicalTabulators, type Tabulator } from '@slabwise/fe-spaces/internal';
import { toReference } from '@slabwise/mesh';
import { faceRule, referenceRule } from '@slabwise/quadrature';
import type { Wall } from '../cell-kinds.js';
import { FormCache } from '../form-cache.js';
import type { Layout } from '../layout.js';

/** All that a rule on a whole cell or face shares with its translates. */
export interface WholeRule {
  /** For each axis, the points relative to the cell's origin. */
  readonly offsets: readonly Float64Array[];
  readonly weights: Float64Array;
  /** For each field, [derivative][point][function]. */
  readonly tables: readonly Float64Array[];
  /** Of a face. */
  readonly normal?: readonly number[];
}

/** Tabulates each field's basis with its derivatives up to `order`. */
export class CellTables {
  readonly rowCount: number;
  readonly tabulators: FormCache<Tabulator[]>;
  readonly wholeCells: FormCache<WholeRule>;
  private readonly layout: Layout;
  private readonly atWholeRule: ((form: CellForm) => Tabulator)[];

  constructor(layout: Layout, order: number, wholeDegree: number) {
    this.layout = layout;
    this.rowCount = derivativesUpTo(layout.mesh.dimension, order).length;
    const atAnyPoints = layout.elements.map((element) => physicalTabulators(element, order));
    this.atWholeRule = layout.elements.map((element) =>
      physicalTabulators(tabulatedOnce(element), order),
    );
    this.tabulators = new FormCache((form) => atAnyPoints.map((tabulatorOf) => tabulatorOf(form)));
    this.wholeCells = new FormCache((form) => this.wholeCell(form, wholeDegree));
  }

  allocate(pointCount: number): Float64Array[] {
    return this.layout.elements.map(
      ({ size }) => new Float64Array(this.rowCount * pointCount * size),
    );
  }

  wholeWall({ cell, face }: Wall): WholeRule {
    const { mesh, degree } = this.layout;
    const { points, weights, normal } = faceRule(mesh, cell, face, degree);
    const form = mesh.form(cell);
    const tables = this.allocate(weights.length);
    toReference(mesh, cell, points, points);
    this.tabulators.get(form).forEach((tabulate, field) => tabulate(points, tables[field]));
    return { offsets: offsetsOf(form, points, mesh.dimension), weights, tables, normal };
  }

  private wholeCell(form: CellForm, degree: number): WholeRule {
    const { cellShape, dimension } = this.layout.mesh;
    const { points, weights } = referenceRule(cellShape, dimension, degree);
    const scale = form.volume / weights.reduce((a, b) => a + b);
    const tables = this.allocate(weights.length);
    this.atWholeRule.forEach((tabulatorOf, field) => tabulatorOf(form)(points, tables[field]));
    return {
      offsets: offsetsOf(form, points, dimension),
      weights: weights.map((weight) => weight * scale),
      tables,
    };
  }
}

function offsetsOf(
  { jacobian }: CellForm,
  points: Float64Array,
  dimension: number,
): Float64Array[] {
  return Array.from({ length: dimension }, (_, axis) =>
    new Float64Array(points.length / dimension).map((__, k) => {
      let offset = 0;
      for (let j = 0; j < dimension; j++)
        offset += jacobian[axis * dimension + j] * points[k * dimension + j];
      return offset;
    }),
  );
}

/** For an element that is always asked for the same points and derivatives. */
function tabulatedOnce(element: Element): Element {
  let table: Float64Array | undefined;
  return {
    ...element,
    tabulate(points, derivatives, out) {
      if (!table) {
        table = new Float64Array(
          (derivatives.length * points.length * element.size) / element.dimension,
        );
        element.tabulate(points, derivatives, table);
      }
      out.set(table);
    },
  };
}
