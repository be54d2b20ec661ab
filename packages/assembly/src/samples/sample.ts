import type { Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { Jet, Layout } from '../layout.js';

/** Quadrature points of one or more cells, at which formulas are evaluated. A sample is refilled in place. */
export abstract class Sample {
  count = 0;
  /** How many cells, or rules, the points come from. */
  width = 0;
  /** A new object whenever the points change. */
  points = {};
  // Lines of the layout's arena, as are the offsets that the methods take.
  readonly coordinates: readonly number[];
  readonly normals: readonly number[];
  readonly speeds: number;
  /** As `UNIFORMS` lists them. */
  readonly uniforms = Float64Array.of(0, 0, Infinity);
  protected readonly layout: Layout;

  constructor(layout: Layout) {
    const perAxis = (): number[] => [0, 1, 2].map(() => layout.newLine());
    this.layout = layout;
    this.coordinates = perAxis();
    this.normals = perAxis();
    this.speeds = layout.newLine();
  }

  set time(time: number) {
    this.uniforms[0] = time;
  }

  set step(length: number) {
    this.uniforms[2] = length;
  }

  point(index: number): number[] {
    return Array.from(
      { length: this.layout.mesh.dimension },
      (_, axis) => this.layout.arena.values[this.coordinates[axis] + index],
    );
  }

  /** Writes a derivative of a field at the points. Nodal values are laid out [node][cell]. */
  abstract interpolate(jet: Jet, nodal: number, out: number): void;

  /** The integrals of the sum of each coefficient times its derivative of each basis function, as [node][cell]. */
  abstract test(jets: readonly Jet[], coefficients: readonly number[]): Float64Array;

  abstract integrate(values: number): number;
}

/** A batch of rules at one instant. Each has a place for each side, and a tag for its owner to know it by. */
export abstract class PlaceSample extends Sample {
  readonly places: (readonly Place[])[] = [];
  readonly tags: Int32Array;

  constructor(layout: Layout) {
    super(layout);
    this.tags = new Int32Array(layout.capacity);
  }

  /**
   * Takes a rule's points from the given one on, and gives how many fit: none if the batch must be used first.
   * Without a rule it takes one for the whole cell.
   */
  add(tag: number, places: readonly Place[], rule: Rule | undefined, from: number): number {
    const taken = this.append(places, rule, from);
    if (taken === 0) return 0;
    this.places[this.width] = places;
    this.tags[this.width++] = tag;
    return taken;
  }

  /** Readies the batch for use. */
  seal(): void {
    const { mesh } = this.layout;
    const [places] = this.places;
    this.uniforms[0] = places[0].instant.time;
    this.uniforms[1] = Math.min(
      mesh.form(places[0].cell).size,
      mesh.form(places.at(-1)!.cell).size,
    );
    this.points = {};
    this.prepare();
  }

  clear(): void {
    this.count = this.width = 0;
  }

  protected abstract append(places: readonly Place[], rule: Rule | undefined, from: number): number;

  protected abstract prepare(): void;
}
