import type { BoundaryRule } from '@slabwise/core';

export type RimArrays = Omit<BoundaryRule, 'names'>;

/** A sphere's boundary in a cell. It is built when first read, since zero flux needs no points. */
export class SphereRim implements BoundaryRule {
  private arrays: RimArrays | undefined = undefined;

  constructor(
    readonly names: readonly string[],
    private readonly source: { rimAt(slot: number): RimArrays },
    private readonly slot: number,
  ) {}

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

  private built(): RimArrays {
    return (this.arrays ??= this.source.rimAt(this.slot));
  }
}
