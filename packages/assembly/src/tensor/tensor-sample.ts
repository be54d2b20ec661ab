import type { BoundaryRule, CellForm, Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import { referenceRule } from '@slabwise/quadrature';
import type { AssemblyArena } from '@slabwise/sparse/internal';
import type { Jet, Layout } from '../layout.js';
import { CellOrigins } from '../samples/cell-origins.js';
import { PlaceSample } from '../samples/sample.js';
import { chebyshevSeries, lineFunctions } from './line-tables.js';

/** One derivative of a field's functions along one axis, at the points of the batch with this stamp. */
interface Lines {
  readonly series: number;
  readonly values: number;
  stamp: number;
}

/** The most rules in a batch. */
export const MOST_RULES = 128;

/**
 * Points of cells of one form in a Cartesian grid. The basis there is a product of one function per axis, so
 * only those are tabulated: d (p + 1) numbers a point, where a `RuleSample` has (p + 1)^d. The kernels
 * take points in pairs, so an odd rule repeats its last with no weight.
 */
export class TensorSample extends PlaceSample {
  private form: CellForm | undefined = undefined;
  private readonly arena: AssemblyArena;
  private readonly dimension: number;
  /** The number of Chebyshev polynomials per axis. */
  private readonly terms: number;
  private readonly wholeCount: number;
  private readonly origins: CellOrigins;
  private readonly jetToLines = new Map<Jet, Lines[]>();
  private readonly keyToLines = new Map<string, Lines>();
  private stamp = 0;
  private chebyshevStamp = -1;
  private isBoundary = false;
  // Offsets in the arena.
  private readonly at: Record<
    | 'points'
    | 'weights'
    | 'normals'
    | 'wholePoints'
    | 'wholeWeights'
    | 'starts'
    | 'lengths'
    | 'work'
    | 'nodal',
    number
  >;
  private readonly chebyshev: readonly number[];

  /** Its Chebyshev polynomials go up to `degree`. */
  constructor(layout: Layout, degree: number, wholeDegree: number) {
    super(layout);
    const { arena, capacity, size } = layout;
    const { dimension } = layout.mesh;
    const lines = (count: number): number => arena.allocate(count * capacity);
    this.arena = arena;
    this.dimension = dimension;
    this.terms = degree + 1;
    const whole = referenceRule('cube', dimension, wholeDegree);
    this.wholeCount = whole.weights.length;
    this.origins = new CellOrigins(layout);
    this.at = {
      points: lines(dimension),
      weights: lines(1),
      normals: lines(dimension),

      work: lines(2),
      wholePoints: arena.store(whole.points),
      wholeWeights: arena.store(whole.weights),
      lengths: arena.allocateIntegers(MOST_RULES),
      starts: arena.storeIntegers(new Int32Array(MOST_RULES + 1)),
      nodal: arena.allocate(size * MOST_RULES),
    };
    this.chebyshev = [0, 1, 2].map((axis) => (axis < dimension ? lines(this.terms) : 0));
  }

  /** Writes the integrals of the coefficient (1 if it is the offset 0) times each product of Chebyshev polynomials, as [moment][rule]. */
  moments(out: number, coefficients = 0): void {
    this.loadChebyshev();
    this.arena.values.fill(0, out, out + this.terms ** this.dimension * this.width);
    this.addSums(out, 1, coefficients, this.chebyshev, this.terms);
  }

  interpolate(jet: Jet, nodal: number, out: number): void {
    const [x, y, z = 0] = this.linesOf(jet);
    const { at, width } = this;
    const { element, offset } = jet.slot;
    this.arena.kernels.evaluateProducts(
      out,
      this.scaleOf(jet.derivative),
      nodal + offset * width,
      x,
      y,
      z,
      element.order + 1,
      at.starts,
      width,
    );
  }

  test(jets: readonly Jet[], coefficients: readonly number[]): Float64Array {
    const { nodal } = this.at;
    const end = nodal + this.layout.size * this.width;
    this.arena.values.fill(0, nodal, end);
    jets.forEach((jet, k) => {
      const { offset, element } = jet.slot;
      this.addSums(
        nodal + offset * this.width,
        this.scaleOf(jet.derivative),
        coefficients[k],
        this.linesOf(jet),
        element.order + 1,
      );
    });
    return this.arena.values.subarray(nodal, end);
  }

  integrate(values: number): number {
    const { arena, at, count } = this;

    arena.kernels.multiplyTransposed(at.work, at.weights, values, 1, 1, count);
    return arena.values[at.work];
  }

  /** What turns a derivative in reference coordinates into a physical one. */
  scaleOf(derivative: readonly number[]): number {
    const { inverse } = this.form!;
    return derivative.reduce(
      (scale, times, axis) => scale * inverse[axis * (this.dimension + 1)] ** times,
      1,
    );
  }

  protected append(places: readonly Place[], rule: Rule | undefined, from: number): number {
    const { mesh, capacity } = this.layout;
    const { count, width, at } = this;
    const { cell } = places[0];
    const form = mesh.form(cell);
    const length = rule ? rule.weights.length : this.wholeCount;
    if (
      width > 0 &&
      (width === MOST_RULES || form !== this.form || count + length - from > capacity)
    )
      return 0;
    const taken = Math.min(length - from, capacity);
    if (rule) this.copyRule(taken === length ? rule : shareOf(rule, from, taken));
    const { integers } = this.arena;
    this.form = form;
    integers[this.origins.cells + width] = cell;
    integers[at.lengths + width] = rule ? taken : -taken;
    integers[at.starts + width + 1] = this.count = count + taken + (taken & 1);
    return taken;
  }

  protected prepare(): void {
    const { at, width, dimension, origins } = this;
    const { jacobian, volume } = this.form!;
    const { arrangeLine, completeWeights } = this.arena.kernels;
    const { starts, lengths } = at;
    this.stamp++;
    origins.find(width);
    completeWeights(at.weights, starts, lengths, width, at.wholeWeights, volume);
    for (let axis = 0; axis < dimension; axis++) {
      const spacing = jacobian[axis * (dimension + 1)];
      arrangeLine(
        this.coordinates[axis],
        at.points + axis,
        dimension,
        starts,
        lengths,
        width,
        at.wholePoints + axis,
        spacing,
        origins.lines[axis],
      );
      if (this.isBoundary)
        arrangeLine(
          this.normals[axis],
          at.normals + axis,
          dimension,
          starts,
          lengths,
          width,
          0,
          0,
          0,
        );
    }
    if (this.isBoundary) arrangeLine(this.speeds, this.speeds, 1, starts, lengths, width, 0, 0, 0);
  }

  private copyRule(rule: Rule | BoundaryRule): void {
    const { at, dimension, count } = this;
    const { values } = this.arena;
    values.set(rule.points, at.points + count * dimension);
    values.set(rule.weights, at.weights + count);
    this.isBoundary = 'normals' in rule;
    if (!('normals' in rule)) return;
    values.set(rule.normals, at.normals + count * dimension);
    values.set(rule.speeds, this.speeds + count);
  }

  private addSums(
    out: number,
    scale: number,
    coefficients: number,
    [x, y, z = 0]: readonly number[],
    terms: number,
  ): void {
    const { at, arena } = this;
    arena.kernels.sumProducts(
      out,
      scale,
      at.weights,
      coefficients,
      x,
      y,
      z,
      terms,
      at.starts,
      this.width,
      at.work,
    );
  }

  /** Put off until needed, since a check of the data needs no basis. */
  private loadChebyshev(): void {
    if (this.chebyshevStamp === this.stamp) return;
    const { at, dimension } = this;
    this.chebyshevStamp = this.stamp;
    for (let axis = 0; axis < dimension; axis++) {
      const scale = 2 * this.form!.inverse[axis * (dimension + 1)];
      this.arena.kernels.chebyshevLines(
        this.chebyshev[axis],
        this.terms,
        this.coordinates[axis],
        at.starts,
        this.width,
        this.origins.lines[axis],
        scale,
      );
    }
  }

  /** The offset of each axis's lines. */
  private linesOf(jet: Jet): number[] {
    const terms = jet.slot.element.order + 1;
    this.loadChebyshev();
    return (this.jetToLines.get(jet) ?? this.createLines(jet)).map((lines, axis) => {
      if (lines.stamp !== this.stamp)
        this.arena.kernels.multiplyTransposed(
          lines.values,
          lines.series,
          this.chebyshev[axis],
          terms,
          this.count,
          terms,
        );
      lines.stamp = this.stamp;
      return lines.values;
    });
  }

  private createLines(jet: Jet): Lines[] {
    const { element } = jet.slot;
    const terms = element.order + 1;
    const perAxis = jet.derivative.map((derivative, axis) => {
      const key = [element.order, axis, derivative].join();
      const lines = this.keyToLines.get(key) ?? {
        series: this.arena.store(chebyshevSeries(lineFunctions(element, derivative), terms)),
        values: this.arena.allocate(terms * this.layout.capacity),
        stamp: -1,
      };
      this.keyToLines.set(key, lines);
      return lines;
    });
    this.jetToLines.set(jet, perAxis);
    return perAxis;
  }
}

/** Some of the points of a rule that is too long for one batch. */
function shareOf(rule: Rule | BoundaryRule, from: number, count: number): Rule | BoundaryRule {
  const cut = (values: Float64Array): Float64Array => {
    const size = values.length / rule.weights.length;
    return values.subarray(from * size, (from + count) * size);
  };
  const share = { points: cut(rule.points), weights: cut(rule.weights) };
  return 'normals' in rule
    ? { ...share, names: rule.names, normals: cut(rule.normals), speeds: cut(rule.speeds) }
    : share;
}
