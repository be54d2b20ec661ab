import type { BoundaryRule, Point, Region } from '@slabwise/core';
import { QuadratureArena } from '@slabwise/sparse';
import type { BlockStore } from '../block-store.js';
import { CellRecord } from '../cell-record.js';
import type { LoneSurface } from '../cell/regions.js';
import type { Setting } from '../cell/survey.js';
import { CLEARANCE } from '../quick/simple-box.js';
import { curvedNodes, exactNodes } from '../sweep/accuracy.js';
import { GRAZING, LEAST_QUALITY } from '../sweep/direction.js';
import { BISECTION_SHARE } from '../sweep/partition.js';
import { SphereRim } from './sphere-rim.js';

/** The kernel's answers that are no count of points. */
const DECLINED = -1;
const WHOLE = -2;
/** The kernel's own numbers, which come before its results. */
const STATE = 32;
/** The results start with the volume, the integral of the normal, and the masks of faces. */
const [NORMAL_INTEGRAL, WET_FACES, DRY_FACES, HEADER] = [1, 4, 5, 6];
/** A cell may have as many points as this many tensor rules. */
const MOST_TENSOR_RULES = 256;
const MOST_POINTS = 1 << 21;

/** Made on first use, since it has a WebAssembly memory. */
let shared: QuadratureArena | undefined;
/** The ticket of the sweep that its kernel is set up for. */
let lastUser: symbol | undefined;

/** The sweep of `SimpleBoxSweep` for a sphere on a grid, in closed form. Vectors have three entries. */
export class SphereSweep {
  readonly counts = Int32Array.of(1, 1, 1);
  readonly origin = new Float64Array(3);
  readonly spacing = new Float64Array(3);
  readonly centre = new Float64Array(3);
  readonly radius: number;
  readonly isBall: boolean;
  private readonly dimension: number;
  private readonly arena = (shared ??= new QuadratureArena());
  private readonly ticket = Symbol();
  private results = 0;

  constructor(
    private readonly setting: Setting,
    private readonly store: BlockStore,
    private readonly region: Region,
    readonly lone: LoneSurface,
  ) {
    const { dimension, grid, lower } = setting.mesh;
    const { center, radius } = lone.surface.sphere!;
    this.dimension = dimension;
    this.counts.set(grid!.counts);
    this.origin.set(lower);
    this.spacing.set(grid!.spacing);
    this.centre.set(center);
    this.radius = radius;
    this.isBall = lone.inside < 0;
  }

  /** A record, or whether the cell is all inside, or nothing if it declines, as it does at walls. */
  cut(cell: number, column: number, row: number, layer: number): CellRecord | boolean | undefined {
    const { counts, dimension, store } = this;
    if (column === 0 || column === counts[0] - 1 || row === 0 || row === counts[1] - 1) return;
    if (dimension === 3 && (layer === 0 || layer === counts[2] - 1)) return;
    const count = this.sweep(0, column, row, layer);
    if (count <= 0) return count === DECLINED ? undefined : count === WHOLE;
    const at = this.copyResults(count, 0);
    const { block } = store;
    const rule = {
      points: store.view(at + HEADER, dimension * count),
      weights: store.view(at + HEADER + dimension * count, count),
    };
    const rim: BoundaryRule = new SphereRim(this, cell, block, at + NORMAL_INTEGRAL);
    const part = { volume: block[at], rule, boundaries: [rim] };
    return new CellRecord(
      this.region,
      [part],
      block[at + WET_FACES] | 0,
      block[at + DRY_FACES] | 0,
    );
  }

  /** The rule on the boundary in a cell that it has cut. */
  boundary(cell: number): Omit<BoundaryRule, 'names'> {
    const { counts, dimension, store } = this;
    const line = (cell / counts[0]) | 0;
    const count = this.sweep(1, cell % counts[0], line % counts[1], (line / counts[1]) | 0);
    const length = dimension * count;
    const at = this.copyResults(count, length + count) + HEADER;
    const arrays = {
      points: store.view(at, length),
      weights: store.view(at + length, count),
      normals: store.view(at + length + count, length),
      speeds: store.view(at + 2 * length + count, count),
    };
    this.describe(arrays.points, arrays.normals, arrays.speeds);
    return arrays;
  }

  private describe(points: Point, normals: Float64Array, speeds: Float64Array): void {
    const { dimension, centre } = this;
    const { surface, inside } = this.lone;
    const point = dimension === 2 ? planarPoint : spatialPoint;
    for (let index = 0; index < speeds.length; index++) {
      for (let axis = 0; axis < dimension; axis++) point[axis] = points[index * dimension + axis];
      surface.gradient(point, gradient);
      let slope = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const component = (-inside * (point[axis] - centre[axis])) / this.radius;
        normals[index * dimension + axis] = component;
        slope += component * gradient[axis];
      }
      speeds[index] = -surface.rate(point) / slope;
    }
  }

  private copyResults(count: number, spare: number): number {
    const { results, store } = this;
    const length = HEADER + (this.dimension + 1) * count;
    const at = store.take(length + spare);
    store.block.set(this.arena.values.subarray(results, results + length), at);
    return at;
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

const planarPoint = /* @__PURE__ */ new Float64Array(2);
const spatialPoint = /* @__PURE__ */ new Float64Array(3);
const gradient = /* @__PURE__ */ new Float64Array(3);
