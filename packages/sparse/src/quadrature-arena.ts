import { Heap } from './heap.js';
import { instantiateKernels } from './kernels.js';

/** Offsets count numbers in `values`. kernels/nonnegative.ts, moments.ts and sphere.ts have the contracts. */
export interface QuadratureKernels {
  solveNonnegative(
    source: number,
    height: number,
    count: number,
    tolerance: number,
    out: number,
    work: number,
    width: number,
  ): number;
  sumPowerSeries(
    sums: number,
    parents: number,
    size: number,
    tetrahedra: number,
    count: number,
    work: number,
  ): void;
  setSphere(
    dimension: number,
    x: number,
    y: number,
    z: number,
    radius: number,
    inside: number,
  ): void;
  setSphereLimits(
    tolerance: number,
    clearance: number,
    quality: number,
    grazing: number,
    share: number,
  ): void;
  setSphereRules(nodes: number, exact: number, curved: number, out: number, room: number): void;
  sweepSphere(
    onSurface: number,
    x0: number,
    x1: number,
    y0: number,
    y1: number,
    z0: number,
    z1: number,
  ): number;
}

/** A heap with the kernels that make rules on cut cells. */
export class QuadratureArena extends Heap {
  readonly kernels: QuadratureKernels = instantiateKernels<QuadratureKernels>(this.memory);
}
