import type { BoundaryRule, CellForm, Rule } from '@slabwise/core';
import { cellRule } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import { TensorArena } from '@slabwise/sparse/internal';
import type { Jet, Layout } from '../layout.js';
import { PlaceSample } from '../samples/sample.js';
import { chebyshevSeries, lineFunctions } from './line-tables.js';

/** One derivative of a field's functions along one axis, at the points of the batch with this stamp. */
interface Lines {
  readonly series: number;
  readonly values: number;
  stamp: number;
}

/**
 * Points of one cell of a Cartesian grid. The basis there is a product of one function per axis, so
 * only those are tabulated: d (p + 1) numbers a point, where a `RuleSample` has (p + 1)^d.
 */
export class TensorSample extends PlaceSample {
  readonly arena = new TensorArena();
  form!: CellForm;
  /** The number of Chebyshev polynomials per axis. */
  private readonly width: number;
  private readonly wholeDegree: number;
  private readonly origin: Float64Array;
  private readonly jetToLines = new Map<Jet, Lines[]>();
  private readonly keyToLines = new Map<string, Lines>();
  private stamp = 0;
  private padded = 0;
  private cell = 0;
  private pending: Float64Array | undefined;
  // Offsets in the arena.
  private readonly points: number;
  private readonly chebyshev: readonly number[];
  private readonly factors: number;
  private readonly work: number;
  private readonly nodal: number;

  /** Its Chebyshev polynomials go up to `degree`. */
  constructor(layout: Layout, degree: number, wholeDegree: number) {
    super(layout);
    const { dimension } = layout.mesh;
    const line = layout.capacity + 1;
    this.width = degree + 1;
    this.wholeDegree = wholeDegree;
    this.origin = new Float64Array(dimension);
    this.points = this.arena.allocate(dimension * line);
    this.chebyshev = [0, 1, 2].map((axis) =>
      axis < dimension ? this.arena.allocate(this.width * line) : 0,
    );
    this.factors = this.arena.allocate(line);
    this.work = this.arena.allocate(line);
    this.nodal = this.arena.allocate(layout.size);
  }

  /** Writes the integrals of the coefficient (or 1) times each product of Chebyshev polynomials. */
  moments(out: number, coefficients?: Float64Array): void {
    const { chebyshev } = this;
    this.loadChebyshev();
    this.loadFactors(coefficients);
    this.arena.kernels.sumProducts(
      out,
      this.factors,
      chebyshev[0],
      chebyshev[1],
      chebyshev[2],
      this.width,
      this.padded,
      this.work,
    );
  }

  interpolate(jet: Jet, nodal: Float64Array, out: Float64Array): void {
    const lines = this.linesOf(jet);
    const { values, kernels } = this.arena;
    const { element, offset } = jet.slot;
    const scale = this.scaleOf(jet.derivative);
    for (let i = 0; i < element.size; i++) values[this.nodal + i] = scale * nodal[offset + i];
    kernels.evaluateProducts(
      this.work,
      this.nodal,
      lines[0].values,
      lines[1].values,
      lines[2]?.values ?? 0,
      element.order + 1,
      this.padded,
    );
    for (let k = 0; k < this.count; k++) out[k] = values[this.work + k];
  }

  addTested(jet: Jet, coefficients: Float64Array, out: Float64Array): void {
    const lines = this.linesOf(jet);
    const { values, kernels } = this.arena;
    const { element, offset } = jet.slot;
    const scale = this.scaleOf(jet.derivative);
    this.loadFactors(coefficients);
    kernels.sumProducts(
      this.nodal,
      this.factors,
      lines[0].values,
      lines[1].values,
      lines[2]?.values ?? 0,
      element.order + 1,
      this.padded,
      this.work,
    );
    for (let i = 0; i < element.size; i++) out[offset + i] += scale * values[this.nodal + i];
  }

  /** What turns a derivative in reference coordinates into a physical one. */
  scaleOf(derivative: readonly number[]): number {
    let scale = 1;
    for (let axis = 0; axis < derivative.length; axis++) {
      for (let k = 0; k < derivative[axis]; k++)
        scale *= this.form.inverse[axis * (derivative.length + 1)];
    }
    return scale;
  }

  protected loadWholeCell(places: readonly Place[]): void {
    this.loadRule(places, cellRule(this.layout.mesh, places[0].cell, this.wholeDegree), 0);
  }

  protected loadRule(places: readonly Place[], rule: Rule | BoundaryRule, from: number): void {
    this.pending = this.loadGeometry(rule, from);
    this.cell = places[0].cell;
    this.form = this.layout.mesh.form(this.cell);
    this.padded = this.count + (this.count & 1);
    this.stamp++;
  }

  /** Put off until needed, since a check of the data needs no basis. */
  private loadChebyshev(): void {
    if (!this.pending) return;
    const { mesh } = this.layout;
    const { dimension } = mesh;
    const { values, kernels } = this.arena;
    values.set(this.pending, this.points);
    this.pending = undefined;
    mesh.origin(this.cell, this.origin);
    for (let axis = 0; axis < dimension; axis++) {
      const inverse = this.form.inverse[axis * (dimension + 1)];
      kernels.chebyshevLines(
        this.chebyshev[axis],
        this.width,
        this.points + axis,
        dimension,
        this.count,
        this.origin[axis] + 0.5 / inverse,
        2 * inverse,
      );
    }
  }

  private loadFactors(coefficients: Float64Array | undefined): void {
    const { factors, weights, count } = this;
    const { values } = this.arena;
    if (coefficients)
      for (let k = 0; k < count; k++) values[factors + k] = weights[k] * coefficients[k];
    else values.set(weights, factors);
    values[factors + count] = 0;
  }

  private linesOf(jet: Jet): Lines[] {
    const perAxis = this.jetToLines.get(jet) ?? this.createLines(jet);
    const width = jet.slot.element.order + 1;
    this.loadChebyshev();
    for (let axis = 0; axis < perAxis.length; axis++) {
      const lines = perAxis[axis];
      if (lines.stamp === this.stamp) continue;
      lines.stamp = this.stamp;
      this.arena.kernels.multiplyTransposed(
        lines.values,
        lines.series,
        this.chebyshev[axis],
        width,
        this.padded,
        width,
      );
    }
    return perAxis;
  }

  private createLines(jet: Jet): Lines[] {
    const { element } = jet.slot;
    const width = element.order + 1;
    const perAxis = jet.derivative.map((derivative, axis) => {
      const key = [element.order, axis, derivative].join();
      const lines = this.keyToLines.get(key) ?? {
        series: this.arena.store(chebyshevSeries(lineFunctions(element, derivative), width)),
        values: this.arena.allocate(width * (this.layout.capacity + 1)),
        stamp: -1,
      };
      this.keyToLines.set(key, lines);
      return lines;
    });
    this.jetToLines.set(jet, perAxis);
    return perAxis;
  }
}
