import { DARK, RAMP_SIZE, WHITE, type Colour } from './colours.js';

/**
 * The entries of a vertex. Depth grows towards the eye. The level runs from 0 to 1 along the ramp.
 * The light scales a painted colour, or a veil's opacity. Nothing is drawn where `side` is negative.
 */
export const Vertex = { x: 0, y: 1, depth: 2, level: 3, light: 4, side: 5, size: 6 } as const;
const { depth: DEPTH, level: LEVEL, light: LIGHT, side: SIDE, size: SIZE } = Vertex;

/** A pixel with less green than this looks dark. */
const DARK_GREEN = 110;

/** Paint is opaque, and takes its colour from a ramp. A veil tints what is there already. */
export type Brush = { readonly ramp: Uint8Array } | { readonly veil: Colour };

/**
 * An image that remembers the depth and the level at each pixel. It is drawn without WebGL, which
 * remote desktops and machines that have no graphics card often lack.
 */
export class Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  /** Minus infinity where nothing is painted. */
  readonly depths: Float32Array;
  readonly levels: Float32Array;
  private readonly bytes: Uint8Array;
  /** The entries at the first pixel of a row, and their change per pixel across and down. */
  private readonly start = new Float64Array(SIZE);
  private readonly across = new Float64Array(SIZE);
  private readonly down = new Float64Array(SIZE);

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.pixels = new Uint8ClampedArray(4 * width * height);
    this.bytes = new Uint8Array(this.pixels.buffer);
    this.depths = new Float32Array(width * height);
    this.levels = new Float32Array(width * height);
  }

  clear(colour: Colour): void {
    const [word] = new Uint32Array(Uint8Array.of(...colour, 255).buffer);
    new Uint32Array(this.pixels.buffer).fill(word);
    this.depths.fill(-Infinity);
  }

  /** A convex polygon, from the first `count` vertices. */
  polygon(vertices: Float64Array, count: number, brush: Brush): void {
    for (let k = 2; k < count; k++) this.triangle(vertices, 0, (k - 1) * SIZE, k * SIZE, brush);
  }

  /** Covers the pixels whose centres it holds, so that neighbours neither overlap nor leave a gap. */
  private triangle(v: Float64Array, a: number, b: number, c: number, brush: Brush): void {
    if (v[b + 1] < v[a + 1]) return this.triangle(v, b, a, c, brush);
    if (v[c + 1] < v[b + 1]) return this.triangle(v, a, c, b, brush);
    const firstRow = Math.max(0, Math.ceil(v[a + 1] - 0.5));
    const endRow = Math.min(this.height, Math.ceil(v[c + 1] - 0.5));
    if (firstRow >= endRow || !this.findSlopes(v, a, b, c)) return;
    const { start, across, down, width } = this;
    for (let row = firstRow; row < endRow; row++) {
      const y = row + 0.5;
      const long = edgeAt(v, a, c, y);
      const short = y < v[b + 1] ? edgeAt(v, a, b, y) : edgeAt(v, b, c, y);
      const first = Math.max(0, Math.ceil(Math.min(long, short) - 0.5));
      const count = Math.min(width, Math.ceil(Math.max(long, short) - 0.5)) - first;
      if (count <= 0) continue;
      for (let k = DEPTH; k < SIZE; k++)
        start[k] = v[a + k] + (first + 0.5 - v[a]) * across[k] + (y - v[a + 1]) * down[k];
      if ('ramp' in brush) this.paintRow(row * width + first, count, brush.ramp);
      else this.veilRow(row * width + first, count, brush.veil);
    }
  }

  private findSlopes(v: Float64Array, a: number, b: number, c: number): boolean {
    const bx = v[b] - v[a];
    const by = v[b + 1] - v[a + 1];
    const cx = v[c] - v[a];
    const cy = v[c + 1] - v[a + 1];
    const determinant = bx * cy - by * cx;
    for (let k = DEPTH; k < SIZE; k++) {
      this.across[k] = ((v[b + k] - v[a + k]) * cy - (v[c + k] - v[a + k]) * by) / determinant;
      this.down[k] = ((v[c + k] - v[a + k]) * bx - (v[b + k] - v[a + k]) * cx) / determinant;
    }
    return determinant !== 0;
  }

  private paintRow(first: number, count: number, ramp: Uint8Array): void {
    const { start, across, bytes, depths, levels } = this;
    for (let k = 0, pixel = first; k < count; k++, pixel++) {
      const depth = start[DEPTH] + k * across[DEPTH];
      if (depth < depths[pixel] || start[SIDE] + k * across[SIDE] < 0) continue;
      const level = start[LEVEL] + k * across[LEVEL];
      const light = Math.min(1, start[LIGHT] + k * across[LIGHT]);
      const colour = 3 * Math.max(0, Math.min(RAMP_SIZE - 1, (level * RAMP_SIZE) | 0));
      depths[pixel] = depth;
      levels[pixel] = level;
      bytes[4 * pixel] = ramp[colour] * light;
      bytes[4 * pixel + 1] = ramp[colour + 1] * light;
      bytes[4 * pixel + 2] = ramp[colour + 2] * light;
    }
  }

  private veilRow(first: number, count: number, colour: Colour): void {
    const { start, across } = this;
    for (let k = 0; k < count; k++)
      if (start[SIDE] + k * across[SIDE] >= 0)
        this.blend(first + k, colour, start[LIGHT] + k * across[LIGHT]);
  }

  /** A smooth line, over whatever is there. */
  line(x0: number, y0: number, x1: number, y1: number, pen: Pen): void {
    if (Math.abs(x1 - x0) >= Math.abs(y1 - y0)) this.shallowLine(x0, y0, x1, y1, false, pen);
    else this.shallowLine(y0, x0, y1, x1, true, pen);
  }

  /** It steps along u, which is x unless the axes are swapped. */
  private shallowLine(
    u0: number,
    v0: number,
    u1: number,
    v1: number,
    swapped: boolean,
    pen: Pen,
  ): void {
    const slope = (v1 - v0) / (u1 - u0);
    const half = (pen.width / 2) * Math.sqrt(1 + slope * slope);
    const breadth = swapped ? this.width : this.height;
    const end = Math.min(swapped ? this.height : this.width, Math.round(Math.max(u0, u1)));
    for (let u = Math.max(0, Math.round(Math.min(u0, u1))); u < end; u++) {
      const middle = v0 + slope * (u + 0.5 - u0);
      for (let v = Math.max(0, Math.floor(middle - half)); v < middle + half && v < breadth; v++) {
        const cover = Math.min(v + 1, middle + half) - Math.max(v, middle - half);
        const pixel = swapped ? u * this.width + v : v * this.width + u;
        const contrast = this.bytes[4 * pixel + 1] < DARK_GREEN ? WHITE : DARK;
        this.blend(pixel, pen.colour === 'contrast' ? contrast : pen.colour, pen.opacity * cover);
      }
    }
  }

  private blend(pixel: number, colour: Colour, opacity: number): void {
    const { bytes } = this;
    const at = 4 * pixel;
    bytes[at] += (colour[0] - bytes[at]) * opacity + 0.5;
    bytes[at + 1] += (colour[1] - bytes[at + 1]) * opacity + 0.5;
    bytes[at + 2] += (colour[2] - bytes[at + 2]) * opacity + 0.5;
  }
}

export interface Pen {
  /** `contrast` is light on a dark pixel, and dark on a light one. */
  readonly colour: Colour | 'contrast';
  readonly opacity: number;
  readonly width: number;
}

function edgeAt(v: Float64Array, top: number, bottom: number, y: number): number {
  return v[top] + ((v[bottom] - v[top]) * (y - v[top + 1])) / (v[bottom + 1] - v[top + 1]);
}
