import type { Point, Region } from '@slabwise/core';

/** The points where `normal . x <= offset`. */
export interface Wall {
  readonly normal: Point;
  readonly offset: number;
}

/**
 * A region that is costly, and so is built only when someone looks inside it. Most boxes are asked
 * about only to learn whether they are all in or all out. To its readers it is a union of one.
 */
export class DeferredRegion {
  readonly kind = 'union';
  private built: readonly Region[] | undefined;

  /** What `build` gives need be right only where the box also lies within the walls. */
  constructor(readonly build: (walls: readonly Wall[]) => Region) {}

  get regions(): readonly Region[] {
    return (this.built ??= [this.build([])]);
  }
}

export function isDeferred(region: Region): region is DeferredRegion {
  return typeof region === 'object' && 'build' in region;
}

export function boxWalls(lower: Point, upper: Point): Wall[] {
  const walls: Wall[] = [];
  for (let axis = 0; axis < lower.length; axis++) {
    for (const side of [-1, 1]) {
      const normal = new Float64Array(lower.length);
      normal[axis] = side;
      walls.push({ normal, offset: side < 0 ? -lower[axis] : upper[axis] });
    }
  }
  return walls;
}
