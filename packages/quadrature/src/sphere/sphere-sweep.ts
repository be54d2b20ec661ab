import type { Surface } from '@slabwise/core';
import { QuadratureArena } from '@slabwise/sparse/internal';
import type { CellFacts } from '../cell-table.js';
import type { Setting } from '../cell/survey.js';
import { CLEARANCE } from '../quick/simple-box.js';
import { curvedNodes, exactNodes } from '../sweep/accuracy.js';
import { GRAZING, LEAST_QUALITY } from '../sweep/direction.js';
import { BISECTION_SHARE } from '../sweep/partition.js';

/** The kernel's answers that are no count of points. */
export const DECLINED = -1;
export const WHOLE = -2;
/** The kernel's own numbers, which come before its results. */
const STATE = 32;
/** The results start with the volume, the integral of the normal, and the masks of faces. */
const WET_FACES = 4;
const DRY_FACES = 5;
const HEADER = 6;
/** A cell may have as many points as this many tensor rules. */
const MOST_TENSOR_RULES = 256;
const MOST_POINTS = 1 << 21;

/** Made on first use, since it has a WebAssembly memory. */
let shared: QuadratureArena | undefined;
/** The ticket of the sweep that its kernel is set up for. */
let lastUser: symbol | undefined;

/** The sweep of `SimpleBoxSweep` for a sphere on a grid, in closed form. Vectors have three entries. */
export class SphereSweep implements CellFacts {
  readonly dimension: number;
  readonly counts = Int32Array.of(1, 1, 1);
  readonly origin = new Float64Array(3);
  readonly spacing = new Float64Array(3);
  readonly centre = new Float64Array(3);
  readonly velocity = new Float64Array(3);
  readonly radius: number;
  readonly growth: number;
  /** These three tell of the last cell that was cut. */
  readonly summary = new Float64Array(4);
  wetFaces = 0;
  dryFaces = 0;
  private readonly arena = (shared ??= new QuadratureArena());
  private readonly ticket = Symbol();
  private results = 0;

  /** The domain is the ball, or else its complement. */
  constructor(
    private readonly setting: Setting,
    { center, radius, velocity, growth }: NonNullable<Surface['sphere']>,
    readonly isBall: boolean,
  ) {
    const { dimension, grid, lower } = setting.mesh;
    this.dimension = dimension;
    this.counts.set(grid!.counts);
    this.origin.set(lower);
    this.spacing.set(grid!.spacing);
    this.centre.set(center);
    this.velocity.set(velocity);
    this.radius = radius;
    this.growth = growth;
  }

  /** The count of points in the domain, or `WHOLE`, or `DECLINED`, as at walls. */
  sweepVolume(column: number, row: number, layer: number): number {
    const { counts, summary } = this;
    if (column === 0 || column === counts[0] - 1) return DECLINED;
    if (row === 0 || row === counts[1] - 1) return DECLINED;
    if (this.dimension === 3 && (layer === 0 || layer === counts[2] - 1)) return DECLINED;
    const count = this.sweep(0, column, row, layer);
    const { values } = this.arena;
    for (let k = 0; k < summary.length; k++) summary[k] = values[this.results + k];
    this.wetFaces = values[this.results + WET_FACES] | 0;
    this.dryFaces = values[this.results + DRY_FACES] | 0;
    return count;
  }

  /** The count of points on the boundary in a cell that it has cut. */
  sweepSurface(cell: number): number {
    const { counts } = this;
    const line = (cell / counts[0]) | 0;
    return this.sweep(1, cell % counts[0], line % counts[1], (line / counts[1]) | 0);
  }

  /** Copies the points of the last sweep, and then the weights. */
  copyRule(count: number, target: Float64Array, at: number): void {
    const start = this.results + HEADER;
    target.set(this.arena.values.subarray(start, start + (this.dimension + 1) * count), at);
  }

  private sweep(onSurface: number, column: number, row: number, layer: number): number {
    if (lastUser !== this.ticket) this.setUp();
    const { origin, spacing } = this;
    return this.arena.kernels.sweepSphere(
      onSurface,
      origin[0] + column * spacing[0],
      origin[0] + (column + 1) * spacing[0],
      origin[1] + row * spacing[1],
      origin[1] + (row + 1) * spacing[1],
      origin[2] + layer * spacing[2],
      origin[2] + (layer + 1) * spacing[2],
    );
  }

  private setUp(): void {
    const { arena, dimension, centre } = this;
    const { degree, tolerance } = this.setting;
    const exact = exactNodes(degree);
    const curved = curvedNodes(degree);
    const room = Math.min(MOST_POINTS, MOST_TENSOR_RULES * curved.points.length ** dimension);
    arena.reset();
    const nodes = arena.allocate(4 * curved.points.length);
    const out = arena.allocate(STATE + HEADER + 2 + 4 * room);
    const { values, kernels } = arena;
    let at = nodes;
    for (let pass = 0; pass < 2; pass++) {
      const { points, weights } = pass ? curved : exact;
      for (let node = 0; node < points.length; node++) {
        values[at++] = points[node];
        values[at++] = weights[node];
      }
    }
    kernels.setSphereRules(nodes, exact.points.length, curved.points.length, out, room);
    const clearance = CLEARANCE * tolerance;
    kernels.setSphereLimits(tolerance, clearance, LEAST_QUALITY, GRAZING, BISECTION_SHARE);
    kernels.setSphere(dimension, centre[0], centre[1], centre[2], this.radius, +this.isBall);
    this.results = out + STATE;
    lastUser = this.ticket;
  }
}
