import type { BoundaryRule } from '@slabwise/core';
import type { LoneSurface } from '../cell/regions.js';

type Arrays = Omit<BoundaryRule, 'names'>;

interface Source {
  readonly lone: LoneSurface;
  boundary(cell: number): Arrays;
}

/** A sphere's boundary in a cell. It is built when first read, since zero flux needs no points. */
export class SphereRim implements BoundaryRule {
  readonly names: readonly string[];
  private arrays: Arrays | undefined = undefined;

  /** The integral of the normal is in `block`, from `start`. */
  constructor(
    private readonly source: Source,
    private readonly cell: number,
    private readonly block: Float64Array,
    private readonly start: number,
  ) {
    this.names = source.lone.names;
  }

  get points(): Float64Array {
    return this.built().points;
  }

  get weights(): Float64Array {
    return this.built().weights;
  }

  get normals(): Float64Array {
    return this.built().normals;
  }

  get speeds(): Float64Array {
    return this.built().speeds;
  }

  addNormalIntegral(out: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) out[axis] += this.block[this.start + axis];
  }

  private built(): Arrays {
    return (this.arrays ??= this.source.boundary(this.cell));
  }
}
