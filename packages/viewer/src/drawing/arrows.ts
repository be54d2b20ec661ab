import type { Section } from '../geometry/section.js';
import type { Body } from '../packing/frame.js';
import { DARK, WHITE } from './colours.js';
import type { Easel } from './easel.js';
import { centreOf } from './layers.js';

/** In the page's pixels. */
const SPACING = 24;
const SHORTEST = 2.5;
const HEAD = { share: 0.35, radians: 0.5 };

/** An arrow in each square of the image that a section meets. One of size `largest` fills its square. */
export function drawArrows(
  easel: Easel,
  section: Section,
  { dimension, cells }: Body,
  components: readonly Float64Array[],
  largest: number,
): void {
  const { camera, raster, density } = easel;
  const width = 2 ** dimension;
  const pens = [easel.pen(DARK, 0.35, 2.4), easel.pen(WHITE, 0.95, 1)];
  const [right, up] = camera.axes;
  for (const { x, y, polygon } of pickPolygons(easel, section)) {
    const first = width * section.polygonToCell[polygon];
    const corners = cells.subarray(first, first + width);
    const mean = components.map((values) => corners.reduce((sum, k) => sum + values[k], 0) / width);
    const [across, down] = [right, up].map(
      (axis, k) =>
        ((k ? -1 : 1) * mean.reduce((sum, part, i) => sum + part * axis[i], 0)) / largest,
    );
    const length = SPACING * density * Math.hypot(across, down);
    if (!(length > SHORTEST * density)) continue;
    const angle = Math.atan2(down, across);
    const [tipX, tipY] = [x + (length / 2) * Math.cos(angle), y + (length / 2) * Math.sin(angle)];
    for (const pen of pens) {
      for (const turn of [0, HEAD.radians, -HEAD.radians]) {
        const reach = turn ? HEAD.share * length : length;
        raster.line(
          tipX,
          tipY,
          tipX - reach * Math.cos(angle + turn),
          tipY - reach * Math.sin(angle + turn),
          pen,
        );
      }
    }
  }
}

interface Pick {
  readonly x: number;
  readonly y: number;
  readonly polygon: number;
  readonly distance: number;
}

/** For each square, the polygon whose centre is nearest to its own. */
function pickPolygons({ camera, raster, density }: Easel, section: Section): Iterable<Pick> {
  const side = SPACING * density;
  const squareToPick = new Map<number, Pick>();
  for (let polygon = 0; polygon < section.polygonToCell.length; polygon++) {
    const [x, y] = camera.pixelOf(centreOf(section, polygon));
    if (x < 0 || x >= raster.width || y < 0 || y >= raster.height) continue;
    const square = Math.floor(x / side) + raster.width * Math.floor(y / side);
    const distance = ((x % side) - side / 2) ** 2 + ((y % side) - side / 2) ** 2;
    if (distance < (squareToPick.get(square)?.distance ?? Infinity))
      squareToPick.set(square, { x, y, polygon, distance });
  }
  return squareToPick.values();
}
