import type { CellShape, Rule } from '@slabwise/core';
import type { Plane } from '../polytopes/polytope.js';
import type { Gathered, Tile } from './tile.js';

/** The corners of a cell in turn, and the face that follows each. */
const OUTLINES = {
  cube: { corners: [0, 1, 3, 2], faces: [2, 1, 3, 0] },
  simplex: { corners: [0, 1, 2], faces: [2, 0, 1] },
};

/** A convex polygon. Side k runs from vertex k to the next. */
export class PolygonTile implements Tile {
  constructor(
    /** x and y of each vertex. */
    private readonly ring: readonly number[],
    readonly labels: readonly number[],
    /** Exact for one more than the total degree, which the Jacobian of a bilinear map adds. */
    private readonly nodes: Rule,
  ) {}

  static whole(cellShape: CellShape, corners: Float64Array, nodes: Rule): PolygonTile {
    const outline = OUTLINES[cellShape];
    const ring: number[] = [];
    for (const corner of outline.corners) ring.push(corners[2 * corner], corners[2 * corner + 1]);
    return new PolygonTile(ring, outline.faces, nodes);
  }

  split({ normal, offset }: Plane, label: number, clearance: number): ReturnType<Tile['split']> {
    const { ring, labels } = this;
    const rings: number[][] = [[], []];
    const sides: number[][] = [[], []];
    for (let at = 0; at < ring.length; at += 2) {
      const next = (at + 2) % ring.length;
      const height = normal[0] * ring[at] + normal[1] * ring[at + 1] - offset;
      const nextHeight = normal[0] * ring[next] + normal[1] * ring[next + 1] - offset;
      if (Math.abs(height) < clearance) return undefined;
      const half = height > 0 ? 1 : 0;
      rings[half].push(ring[at], ring[at + 1]);
      sides[half].push(labels[at >> 1]);
      if (height > 0 === nextHeight > 0) continue;
      const share = height / (height - nextHeight);
      const x = ring[at] + share * (ring[next] - ring[at]);
      const y = ring[at + 1] + share * (ring[next + 1] - ring[at + 1]);
      rings[0].push(x, y);
      rings[1].push(x, y);
      sides[half].push(label);
      sides[1 - half].push(labels[at >> 1]);
    }
    return rings.map((own, half) =>
      own.length > 0 ? new PolygonTile(own, sides[half], this.nodes) : undefined,
    );
  }

  /** As a fan of quadrilaterals, of which the last may have a side that collapses. */
  addVolume(rule: Gathered): void {
    const { length } = this.ring;
    for (let at = 2; at + 2 < length; at += 4) {
      this.addQuad(at, at + 2, Math.min(at + 4, length - 2), rule);
    }
  }

  addSide(side: number, { points, weights }: Gathered): void {
    const { ring, nodes } = this;
    const next = (2 * side + 2) % ring.length;
    const dx = ring[next] - ring[2 * side];
    const dy = ring[next + 1] - ring[2 * side + 1];
    for (let node = 0; node < nodes.points.length; node++) {
      const share = nodes.points[node];
      points.push(ring[2 * side] + share * dx, ring[2 * side + 1] + share * dy);
      weights.push(Math.sqrt(dx * dx + dy * dy) * nodes.weights[node]);
    }
  }

  private addQuad(second: number, third: number, last: number, rule: Gathered): void {
    const { ring } = this;
    const { points, weights } = this.nodes;
    const ux = ring[second] - ring[0];
    const uy = ring[second + 1] - ring[1];
    const vx = ring[last] - ring[0];
    const vy = ring[last + 1] - ring[1];
    const twistX = ring[third] - ring[last] - ux;
    const twistY = ring[third + 1] - ring[last + 1] - uy;
    for (let j = 0; j < points.length; j++) {
      const v = points[j];
      const alongX = ux + v * twistX;
      const alongY = uy + v * twistY;
      for (let i = 0; i < points.length; i++) {
        const u = points[i];
        const area = Math.abs(alongX * (vy + u * twistY) - alongY * (vx + u * twistX));
        rule.points.push(ring[0] + v * vx + u * alongX, ring[1] + v * vy + u * alongY);
        rule.weights.push(area * weights[i] * weights[j]);
      }
    }
  }
}
