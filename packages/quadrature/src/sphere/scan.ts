import { CellStatus, type Point, type Region } from '@slabwise/core';
import type { BlockStore } from '../block-store.js';
import type { CellTable } from '../cell-table.js';
import { asLoneSurface } from '../cell/regions.js';
import type { Setting } from '../cell/survey.js';
import { PADDING } from '../classify.js';
import { SphereCells } from './sphere-cells.js';
import { DECLINED, SphereSweep, WHOLE } from './sphere-sweep.js';

interface Cells {
  readonly setting: Setting;
  readonly status: Uint8Array;
  readonly table: CellTable;
  examine(cell: number): void;
}

/** Distances from the centre of a sphere carry about this many rounding errors of its radius. */
const ROUNDINGS = 8;

/**
 * Settles a box of a grid's cells in which the region is one side of a sphere, row by row.
 * False, with nothing done, for any other mesh or region.
 */
export function scanSphere(
  cells: Cells,
  store: BlockStore,
  region: Region,
  lower: Point,
  upper: Point,
): boolean {
  const { mesh, tolerance } = cells.setting;
  const lone = mesh.grid && asLoneSurface(region);
  const sphere = lone?.surface.sphere;
  if (!lone || !sphere || ROUNDINGS * Number.EPSILON * sphere.radius > tolerance) return false;
  // The other paths say where a speed is not finite.
  if (!Number.isFinite(lone.surface.rate(lower))) return false;
  const sweep = new SphereSweep(cells.setting, sphere, lone.inside < 0);
  const kept = new SphereCells(sweep, store, region, lone);
  const declined = new Scan(cells, sweep, kept, lower, upper).run();
  for (const cell of declined) cells.examine(cell);
  return true;
}

class Scan {
  private readonly from = new Int32Array(3);
  private readonly to = Int32Array.of(1, 1, 1);
  private readonly declined: number[] = [];
  /** The squared radii of spheres that are safely larger and smaller. */
  private readonly outer: number;
  private readonly inner: number;

  constructor(
    private readonly cells: Cells,
    private readonly sweep: SphereSweep,
    private readonly kept: SphereCells,
    lower: Point,
    upper: Point,
  ) {
    const { origin, spacing, radius } = sweep;
    for (let axis = 0; axis < lower.length; axis++) {
      this.from[axis] = Math.round((lower[axis] - origin[axis]) / spacing[axis]);
      this.to[axis] = Math.round((upper[axis] - origin[axis]) / spacing[axis]);
    }
    const padding = 2 * PADDING * cells.setting.tolerance;
    this.outer = (radius + padding) ** 2;
    this.inner = Math.max(radius - padding, 0) ** 2;
  }

  /** Gives the cells that are left to the other paths. */
  run(): number[] {
    const { from, to } = this;
    for (let layer = from[2]; layer < to[2]; layer++) {
      for (let row = from[1]; row < to[1]; row++) this.scanRow(row, layer);
    }
    return this.declined;
  }

  /** A row has a run of cells outside the ball, one in doubt, one inside, and the same backwards. */
  private scanRow(row: number, layer: number): void {
    const { sweep, from, to } = this;
    const { status } = this.cells;
    const base = (layer * sweep.counts[1] + row) * sweep.counts[0];
    const outer = this.outer - this.nearest(1, row) ** 2 - this.nearest(2, layer) ** 2;
    const inner = this.inner - this.farthest(1, row) ** 2 - this.farthest(2, layer) ** 2;
    const start = outer > 0 ? this.column(-Math.sqrt(outer), 0, from[0], to[0]) : to[0];
    const end = outer > 0 ? this.column(Math.sqrt(outer), 1, start, to[0]) : to[0];
    const first = inner > 0 ? this.column(-Math.sqrt(inner), 1, start, end) : end;
    const last = inner > 0 ? this.column(Math.sqrt(inner), 0, first, end) : end;
    if (!sweep.isBall) {
      status.fill(CellStatus.interior, base + from[0], base + start);
      status.fill(CellStatus.interior, base + end, base + to[0]);
    } else if (first < last) status.fill(CellStatus.interior, base + first, base + last);
    for (let column = start; column < first; column++) this.cut(base + column, column, row, layer);
    for (let column = last; column < end; column++) this.cut(base + column, column, row, layer);
  }

  private cut(cell: number, column: number, row: number, layer: number): void {
    const { sweep, kept, cells } = this;
    const count = sweep.sweepVolume(column, row, layer);
    if (count === DECLINED) this.declined.push(cell);
    else if (count === WHOLE) cells.status[cell] = CellStatus.interior;
    else if (count > 0) {
      cells.status[cell] = CellStatus.cut;
      cells.table.add(cell, sweep, kept, kept.add(cell, count));
    }
  }

  /** The column that lies so far from the centre, plus a shift, within limits. */
  private column(offset: number, shift: number, least: number, most: number): number {
    const { centre, origin, spacing } = this.sweep;
    const index = Math.floor((centre[0] + offset - origin[0]) / spacing[0]) + shift;
    return Math.min(most, Math.max(least, index)) | 0;
  }

  private nearest(axis: number, index: number): number {
    const { centre, origin, spacing } = this.sweep;
    const low = origin[axis] + index * spacing[axis] - centre[axis];
    return Math.max(low, -low - spacing[axis], 0);
  }

  private farthest(axis: number, index: number): number {
    const { centre, origin, spacing } = this.sweep;
    const low = origin[axis] + index * spacing[axis] - centre[axis];
    return Math.max(-low, low + spacing[axis]);
  }
}
