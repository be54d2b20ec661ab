import type { Section } from '../geometry/section.js';
import type { Range } from '../recording.js';
import type { Camera } from './camera.js';
import type { Colour } from './colours.js';
import { Vertex, type Brush, type Pen, type Raster } from './raster.js';

/** A plane crosses each edge of a hexahedron at most once. */
const MOST_VERTICES = 12;

export interface Palette {
  readonly ground: Colour;
  readonly ink: Colour;
  readonly ramp: Uint8Array;
  /** The values at the two ends of the ramp. They differ. */
  readonly range: Range;
}

/** Draws shapes that are given in space. Widths of pens are in the page's pixels. */
export class Easel {
  readonly raster: Raster;
  readonly camera: Camera;
  readonly palette: Palette;
  /** Pixels of the raster for each of the page. */
  readonly density: number;
  private readonly vertices = new Float64Array(MOST_VERTICES * Vertex.size);

  constructor(raster: Raster, camera: Camera, palette: Palette, density: number) {
    this.raster = raster;
    this.camera = camera;
    this.palette = palette;
    this.density = density;
  }

  /** Sets a vertex of the next shape to the point that starts at `from`. */
  place(k: number, points: ArrayLike<number>, from: number, value = 0, light = 1, side = 0): void {
    const { vertices, palette } = this;
    const at = k * Vertex.size;
    this.camera.project(points, from, vertices, at);
    vertices[at + Vertex.level] =
      (value - palette.range[0]) / (palette.range[1] - palette.range[0]);
    vertices[at + Vertex.light] = light;
    vertices[at + Vertex.side] = side;
  }

  /** Sets the vertices to a polygon's, and gives their number. */
  placePolygon({ vertices, starts }: Section, polygon: number, light = 1): number {
    const count = starts[polygon + 1] - starts[polygon];
    for (let k = 0, from = 4 * starts[polygon]; k < count; k++, from += 4)
      this.place(k, vertices, from, vertices[from + 3], light);
    return count;
  }

  fill(count: number, brush: Brush): void {
    this.raster.polygon(this.vertices, count, brush);
  }

  /** Joins two vertices with a line, or more with a closed one. */
  stroke(count: number, pen: Pen): void {
    const { vertices } = this;
    for (let k = count === 2 ? 1 : 0; k < count; k++) {
      const from = ((k + count - 1) % count) * Vertex.size;
      const to = k * Vertex.size;
      this.raster.line(vertices[from], vertices[from + 1], vertices[to], vertices[to + 1], pen);
    }
  }

  segment(from: readonly number[], to: readonly number[], pen: Pen): void {
    this.place(0, from, 0);
    this.place(1, to, 0);
    this.stroke(2, pen);
  }

  pen(colour: Pen['colour'], opacity: number, width: number): Pen {
    return { colour, opacity, width: width * this.density };
  }
}
