import type { BoundaryRule, Region } from '@slabwise/core';
import type { BlockStore } from '../block-store.js';
import { CellRecord } from '../cell-record.js';
import type { RecordSource } from '../cell-table.js';
import type { LoneSurface } from '../cell/regions.js';
import { SphereRim, type RimArrays } from './sphere-rim.js';
import type { SphereSweep } from './sphere-sweep.js';

const BYTES = 8;

/** Where a rule's numbers lie. */
class Shelf {
  readonly buffers: ArrayBufferLike[] = [];
  readonly starts: number[] = [];
  readonly counts: number[] = [];

  add(buffer: ArrayBufferLike, start: number, count: number): number {
    this.buffers.push(buffer);
    this.starts.push(start);
    return this.counts.push(count) - 1;
  }

  /** A rule's arrays follow one another: this one has `width` numbers a point, after `before` of them. */
  view(index: number, before: number, width: number): Float64Array {
    const count = this.counts[index];
    const start = this.starts[index] + before * count;
    return new Float64Array(this.buffers[index], BYTES * start, width * count);
  }
}

/**
 * The cells that one sphere cuts. Only their numbers are kept, and objects are made when they are asked
 * for: that costs less than to keep thousands of them through garbage collections.
 */
export class SphereCells implements RecordSource {
  private readonly volumes = new Shelf();
  private readonly rims = new Shelf();
  private readonly slotToCell: number[] = [];
  private readonly slotToVolume: number[] = [];
  /** A place in `rims`, or -1 until the boundary is read. */
  private readonly slotToRim: number[] = [];
  private latestSlot = -1;
  private latest: CellRecord | undefined = undefined;

  constructor(
    private readonly sweep: SphereSweep,
    private readonly store: BlockStore,
    private readonly region: Region,
    private readonly lone: LoneSurface,
  ) {}

  /** Keeps the sweep's last result, and gives its slot. */
  add(cell: number, count: number): number {
    const { store, sweep } = this;
    const start = store.take((sweep.dimension + 1) * count);
    this.slotToVolume.push(sweep.summary[0]);
    sweep.copyRule(count, store.block, start);
    this.slotToCell.push(cell);
    this.slotToRim.push(-1);
    return this.volumes.add(store.buffer, start, count);
  }

  recordAt(slot: number): CellRecord {
    if (slot === this.latestSlot) return this.latest!;
    const { volumes } = this;
    const { dimension } = this.sweep;
    const points = volumes.view(slot, 0, dimension);
    const weights = volumes.view(slot, dimension, 1);
    const rim: BoundaryRule = new SphereRim(this.lone.names, this, slot);
    const part = { volume: this.slotToVolume[slot], rule: { points, weights }, boundaries: [rim] };
    this.latestSlot = slot;
    return (this.latest = new CellRecord(this.region, [part]));
  }

  rimAt(slot: number): RimArrays {
    const { rims } = this;
    const { dimension } = this.sweep;
    const known = this.slotToRim[slot] >= 0;
    const rim = known ? this.slotToRim[slot] : this.addRim(slot);
    const arrays = {
      points: rims.view(rim, 0, dimension),
      weights: rims.view(rim, dimension, 1),
      normals: rims.view(rim, dimension + 1, dimension),
      speeds: rims.view(rim, 2 * dimension + 1, 1),
    };
    if (!known) this.describe(arrays);
    return arrays;
  }

  private addRim(slot: number): number {
    const { store, sweep } = this;
    const count = sweep.sweepSurface(this.slotToCell[slot]);
    const start = store.take(2 * (sweep.dimension + 1) * count);
    sweep.copyRule(count, store.block, start);
    return (this.slotToRim[slot] = this.rims.add(store.buffer, start, count));
  }

  /** Writes the normals and speeds. */
  private describe({ points, normals, speeds }: RimArrays): void {
    const { dimension, centre, velocity, radius, growth } = this.sweep;
    const outwards = -this.lone.inside;
    const scale = outwards / radius;
    for (let index = 0, at = 0; index < speeds.length; index++) {
      let speed = outwards * growth;
      for (let axis = 0; axis < dimension; axis++, at++) {
        speed += velocity[axis] * (normals[at] = scale * (points[at] - centre[axis]));
      }
      speeds[index] = speed;
    }
  }
}
