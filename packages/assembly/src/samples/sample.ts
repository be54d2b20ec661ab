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
