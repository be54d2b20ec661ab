import type { CellForm, Element } from '@slabwise/core';
import { derivativesUpTo, physicalTabulators, type Tabulator } from '@slabwise/fe-spaces/internal';
import { referenceRule } from '@slabwise/quadrature';
import { FormCache } from '../form-cache.js';
import type { Layout } from '../layout.js';

/** All that a rule on a whole cell shares with its translates. */
export interface WholeCell {
  /** For each axis, the points relative to the cell's origin. */
  readonly offsets: readonly Float64Array[];
  readonly weights: Float64Array;
  /** For each field, [derivative][point][function]. */
  readonly tables: readonly Float64Array[];
}

/** Tabulates each field's basis with its derivatives up to `order`. */
export class CellTables {
  readonly rowCount: number;
  readonly tabulators: FormCache<Tabulator[]>;
  readonly wholeCells: FormCache<WholeCell>;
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

  private wholeCell(form: CellForm, degree: number): WholeCell {
    const { cellShape, dimension } = this.layout.mesh;
    const { points, weights } = referenceRule(cellShape, dimension, degree);
    const scale = form.volume / weights.reduce((a, b) => a + b);
    const tables = this.allocate(weights.length);
    this.atWholeRule.forEach((tabulatorOf, field) => tabulatorOf(form)(points, tables[field]));
    const offsets = Array.from({ length: dimension }, (_, axis) =>
      weights.map((__, k) => {
        let offset = 0;
        for (let j = 0; j < dimension; j++)
          offset += form.jacobian[axis * dimension + j] * points[k * dimension + j];
        return offset;
      }),
    );
    return { offsets, weights: weights.map((weight) => weight * scale), tables };
  }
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
