import type { Point, Rule } from '@slabwise/core';
import type { Plane } from '../polytopes/polytope.js';
import type { Gathered, Tile } from './tile.js';

/** A box along the axes, in 2D or 3D. Its sides are numbered as a cube's faces, and planes must lie along them. */
export class BoxTile implements Tile {
  constructor(
    /** The coordinate of each side. */
    private readonly levels: readonly number[],
    readonly labels: readonly number[],
    private readonly nodes: Rule,
  ) {}

  static whole(lower: Point, upper: Point, nodes: Rule): BoxTile {
    const levels = [lower[0], upper[0], lower[1], upper[1]];
    if (lower.length === 2) return new BoxTile(levels, [0, 1, 2, 3], nodes);
    levels.push(lower[2], upper[2]);
    return new BoxTile(levels, [0, 1, 2, 3, 4, 5], nodes);
  }

  split({ normal, offset }: Plane, label: number, clearance: number): ReturnType<Tile['split']> {
    const axis = axisOf(normal);
    const level = offset / normal[axis];
    const low = level - this.levels[2 * axis];
    const high = this.levels[2 * axis + 1] - level;
    if (Math.abs(low) < clearance || Math.abs(high) < clearance) return undefined;
    const before = low < 0 ? undefined : high < 0 ? this : this.moved(2 * axis + 1, level, label);
    const after = high < 0 ? undefined : low < 0 ? this : this.moved(2 * axis, level, label);
    return normal[axis] > 0 ? [before, after] : [after, before];
  }

  addVolume(rule: Gathered): void {
    this.addSide(-1, rule);
  }

  addSide(side: number, { points, weights }: Gathered): void {
    const { levels, nodes } = this;
    const dimension = levels.length >> 1;
    const count = nodes.points.length;
    for (let index = count ** (side < 0 ? dimension : dimension - 1) - 1; index >= 0; index--) {
      let weight = 1;
      for (let axis = 0, rest = index; axis < dimension; axis++) {
        if (axis === side >> 1) {
          points.push(levels[side]);
          continue;
        }
        const node = rest % count;
        const length = levels[2 * axis + 1] - levels[2 * axis];
        points.push(levels[2 * axis] + length * nodes.points[node]);
        weight *= length * nodes.weights[node];
        rest = (rest - node) / count;
      }
      weights.push(weight);
    }
  }

  private moved(side: number, level: number, label: number): BoxTile {
    return new BoxTile(this.levels.with(side, level), this.labels.with(side, label), this.nodes);
  }
}

/** The axis that a normal lies along, or -1. */
export function axisOf(normal: Point): number {
  let found = -1;
  for (let axis = 0; axis < normal.length; axis++) {
    if (normal[axis] === 0) continue;
    if (found >= 0) return -1;
    found = axis;
  }
  return found;
}
