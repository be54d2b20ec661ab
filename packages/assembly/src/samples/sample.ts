import type { BoundaryRule, Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { Jet, Layout } from '../layout.js';

/** Quadrature points at which formulas are evaluated. A sample is refilled in place. */
export abstract class Sample {
  count = 0;
  readonly coordinates: readonly Float64Array[];
  readonly normals: readonly Float64Array[];
  readonly speeds: Float64Array;
  /** As `UNIFORMS` lists them. */
  readonly uniforms = Float64Array.of(0, 0, Infinity);
  protected readonly layout: Layout;

  constructor(layout: Layout) {
    const perAxis = (): Float64Array[] =>
      Array.from({ length: 3 }, () => new Float64Array(layout.capacity));
    this.layout = layout;
    this.coordinates = perAxis();
    this.normals = perAxis();
    this.speeds = new Float64Array(layout.capacity);
  }

  set step(length: number) {
    this.uniforms[2] = length;
  }

  point(index: number): number[] {
    return Array.from(
      { length: this.layout.mesh.dimension },
      (_, axis) => this.coordinates[axis][index],
    );
  }

  /** Writes a derivative of a field at the points. Nodal values are laid out [node][cell]. */
  abstract interpolate(jet: Jet, nodal: Float64Array, out: Float64Array): void;

  /** Adds the integrals of the coefficient times a derivative of each basis function, as [node][cell]. */
  abstract addTested(jet: Jet, coefficients: Float64Array, out: Float64Array): void;

  abstract integrate(values: Float64Array): number;
}

/** Points of one cell, or of one face with a place on each side. */
export abstract class PlaceSample extends Sample {
  weights: Float64Array = new Float64Array(0);
  private forFormulas = true;

  /**
   * Loads as many of a rule's points as fit, from the given one on. Without a rule it takes one for
   * the whole cell. False if there are none left. Unless it is `forFormulas`, it skips the coordinates.
   */
  load(
    places: readonly Place[],
    rule: Rule | undefined,
    from: number,
    forFormulas = true,
  ): boolean {
    this.forFormulas = forFormulas;
    if (from >= (rule?.weights.length ?? 1)) return false;
    const { mesh } = this.layout;
    const { size } = mesh.form(places[0].cell);
    this.uniforms[0] = places[0].instant.time;
    this.uniforms[1] = places.length > 1 ? Math.min(size, mesh.form(places[1].cell).size) : size;
    if (rule) this.loadRule(places, rule, from);
    else this.loadWholeCell(places);
    return true;
  }

  integrate(values: Float64Array): number {
    let total = 0;
    for (let k = 0; k < this.count; k++) total += this.weights[k] * values[k];
    return total;
  }

  protected abstract loadWholeCell(places: readonly Place[]): void;

  protected abstract loadRule(places: readonly Place[], rule: Rule, from: number): void;

  /** Loads all but the basis, and gives the points as the rule has them. */
  protected loadGeometry(rule: Rule | BoundaryRule, from: number): Float64Array {
    const { dimension } = this.layout.mesh;
    const count = Math.min(this.layout.capacity, rule.weights.length - from);
    const all = count === rule.weights.length;
    this.count = count;
    this.weights = all ? rule.weights : rule.weights.subarray(from, from + count);
    if (this.forFormulas) this.splitAxes(rule.points, from, this.coordinates);
    if (this.forFormulas && 'normals' in rule) {
      this.splitAxes(rule.normals, from, this.normals);
      for (let k = 0; k < count; k++) this.speeds[k] = rule.speeds[from + k];
    }
    return all ? rule.points : rule.points.subarray(from * dimension, (from + count) * dimension);
  }

  private splitAxes(interleaved: Float64Array, from: number, out: readonly Float64Array[]): void {
    const { dimension } = this.layout.mesh;
    const { count } = this;
    for (let axis = 0; axis < dimension; axis++) {
      const target = out[axis];
      for (let k = 0, at = from * dimension + axis; k < count; k++, at += dimension)
        target[k] = interleaved[at];
    }
  }
}
