import type { Point, Region, Solid, Surface } from '@slabwise/core';
import { boxWalls, DeferredRegion, isDeferred } from './deferred.js';
import { tighten, writeCentre } from './mean-value.js';
import { Motion } from './motion.js';
import type { State } from './parameters.js';
import { negate } from './region.js';

/** A solid after a rigid motion, which took the point `matrix * x + offset` to x. */
export class MovedSolid implements Solid {
  private readonly motion: Motion;
  private readonly surfaceToMoved = new Map<Surface, Solid>();

  constructor(
    private readonly solid: Solid,
    matrix: State,
    offset: State,
  ) {
    this.motion = new Motion(matrix, offset);
  }

  localise(lower: Point, upper: Point): Region {
    const { motion } = this;
    motion.pullBackBox(lower, upper);
    return this.moved(this.solid.localise(motion.lower, motion.upper), lower, upper);
  }

  /** The box that was asked about is larger than the true one, so more surfaces may drop out. */
  private moved(region: Region, lower: Point, upper: Point): Region {
    if (typeof region === 'boolean') return region;
    if (isDeferred(region)) return this.deferred(region, Array.from(lower), Array.from(upper));
    if (region.kind === 'below') return this.below(region.surface).localise(lower, upper);
    if (region.kind === 'complement') return negate(this.moved(region.region, lower, upper));
    if (region.kind === 'named') {
      const inner = this.moved(region.region, lower, upper);
      return typeof inner === 'boolean' ? inner : { ...region, region: inner };
    }
    const absorbing = region.kind === 'union';
    const regions: Region[] = [];
    for (const member of region.regions) {
      const moved = this.moved(member, lower, upper);
      if (moved === absorbing) return absorbing;
      if (moved !== !absorbing) regions.push(moved);
    }
    return regions.length > 1 ? { kind: region.kind, regions } : (regions[0] ?? !absorbing);
  }

  /** The region is told the true box, which is turned against the one that it was asked about. */
  private deferred(region: DeferredRegion, lower: Point, upper: Point): Region {
    return new DeferredRegion((further) => {
      const walls = [...further, ...boxWalls(lower, upper)];
      const built = region.build(walls.map((wall) => this.motion.pullBackWall(wall)));
      return this.moved(built, lower, upper);
    });
  }

  private below(surface: Surface): Solid {
    let moved = this.surfaceToMoved.get(surface);
    if (!moved) {
      moved = surface.plane ? this.motion.plane(surface) : new MovedSurface(surface, this.motion);
      this.surfaceToMoved.set(surface, moved);
    }
    return moved;
  }
}

class MovedSurface implements Surface, Solid {
  private readonly below: Region = { kind: 'below', surface: this };
  readonly sphere: Surface['sphere'];
  private readonly sourceBounds: Float64Array;
  private readonly centre: Float64Array;

  constructor(
    private readonly surface: Surface,
    private readonly motion: Motion,
  ) {
    this.sourceBounds = new Float64Array(2 + 2 * motion.dimension);
    this.centre = new Float64Array(motion.dimension);
    this.sphere = surface.sphere && motion.sphere(surface.sphere);
  }

  value(point: Point): number {
    return this.surface.value(this.motion.pullBack(point));
  }

  gradient(point: Point, out: Float64Array): void {
    const { motion } = this;
    this.surface.gradient(motion.pullBack(point), motion.slope);
    motion.turn(motion.slope, out);
  }

  rate(point: Point): number {
    return this.motion.rate(this.surface, point);
  }

  bounds(lower: Point, upper: Point, out: Float64Array): void {
    const { motion, sourceBounds } = this;
    const { dimension } = motion;
    motion.pullBackBox(lower, upper);
    this.surface.bounds(motion.lower, motion.upper, sourceBounds);
    out.fill(0, 2, 2 + 2 * dimension);
    out[0] = sourceBounds[0];
    out[1] = sourceBounds[1];
    let finite = true;
    for (let i = 0; i < dimension; i++) {
      const least = sourceBounds[2 * i + 2];
      const most = sourceBounds[2 * i + 3];
      finite &&= Number.isFinite(most - least);
      for (let k = 0; k < dimension; k++) {
        const entry = motion.matrix.values[i * dimension + k];
        if (entry === 0) continue;
        out[2 * k + 2] += entry * (entry > 0 ? least : most);
        out[2 * k + 3] += entry * (entry > 0 ? most : least);
      }
    }
    if (finite) tighten(out, this.value(writeCentre(lower, upper, this.centre)), lower, upper);
  }

  /** Asked only once the solid that was moved has kept the surface. */
  localise(): Region {
    return this.below;
  }
}
