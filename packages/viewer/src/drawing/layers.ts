import { CellStatus } from '@slabwise/core';
import type { Section } from '../geometry/section.js';
import type { OpenFrame } from '../packing/frame.js';
import type { OpenMesh } from '../packing/mesh.js';
import { AGGREGATE_COLOURS, CUT_COLOUR, DARK, WHITE, type Colour } from './colours.js';
import type { Easel } from './easel.js';

/** The radius of a root's dot, as a share of its cell's. */
const DOT_SHARE = 0.22;
const AXIS_TO_STRIDE = [1, 3, 2];

/** Each edge is drawn once from either side, so the pen is faint. */
export function drawMesh(easel: Easel, cells: Section): void {
  const pen = easel.pen('contrast', 0.16, 0.7);
  for (let polygon = 0; polygon < cells.polygonToCell.length; polygon++)
    easel.stroke(easel.placePolygon(cells, polygon), pen);
}

export function drawCutCells(easel: Easel, cells: Section, { status }: OpenFrame): void {
  const [brush, pen] = [{ veil: CUT_COLOUR }, easel.pen(CUT_COLOUR, 0.9, 0.9)];
  cells.polygonToCell.forEach((cell, polygon) => {
    if (status[cell] !== CellStatus.cut) return;
    const count = easel.placePolygon(cells, polygon, 0.45);
    easel.fill(count, brush);
    easel.stroke(count, pen);
  });
}

/** Each aggregate gets a colour, a dot on its root, and a line from there to each member. */
export function drawAggregates(
  easel: Easel,
  cells: Section,
  { cellToRoot }: OpenFrame,
  mesh: OpenMesh,
): void {
  const cellToPolygon = new Map<number, number>();
  const border = easel.pen(WHITE, 0.5, 0.6);
  cells.polygonToCell.forEach((cell, polygon) => {
    if (!(cellToRoot[cell] >= 0)) return;
    cellToPolygon.set(cell, polygon);
    const count = easel.placePolygon(cells, polygon, 0.8);
    easel.fill(count, { veil: colourOf(cellToRoot[cell], mesh) });
    easel.stroke(count, border);
  });
  const link = easel.pen(DARK, 0.8, 0.9);
  for (const [cell, polygon] of cellToPolygon) {
    // In 3D the root may lie off the slice.
    const root = cellToPolygon.get(cellToRoot[cell]);
    if (root === polygon) drawDot(easel, cells, polygon);
    else if (root !== undefined)
      easel.segment(centreOf(cells, polygon), centreOf(cells, root), link);
  }
}

/** It follows from the root's place, so that it lasts from frame to frame, and on a grid neighbours differ. */
function colourOf(root: number, mesh: OpenMesh): Colour {
  const { dimension, cornerCount } = mesh;
  const corners = new Float64Array(3 * cornerCount);
  mesh.corners(root, corners);
  // Several simplices share each box of a grid.
  let index = cornerCount === dimension + 1 ? root : 0;
  for (let axis = 0; axis < dimension; axis++) {
    const along = corners.filter((_, k) => k % 3 === axis);
    const least = Math.min(...along);
    index += AXIS_TO_STRIDE[axis] * Math.round(least / (Math.max(...along) - least || 1));
  }
  return AGGREGATE_COLOURS[index % AGGREGATE_COLOURS.length];
}

function drawDot(easel: Easel, cells: Section, polygon: number): void {
  const { vertices, starts } = cells;
  const centre = centreOf(cells, polygon);
  const count = starts[polygon + 1] - starts[polygon];
  for (let k = 0; k < count; k++) {
    const from = 4 * (starts[polygon] + k);
    const corner = centre.map((middle, i) => middle + DOT_SHARE * (vertices[from + i] - middle));
    easel.place(k, corner, 0, 0, 0.9);
  }
  easel.fill(count, { veil: DARK });
}

export function centreOf({ vertices, starts }: Section, polygon: number): number[] {
  const centre = [0, 0, 0];
  const count = starts[polygon + 1] - starts[polygon];
  for (let k = starts[polygon]; k < starts[polygon + 1]; k++)
    for (let axis = 0; axis < 3; axis++) centre[axis] += vertices[4 * k + axis] / count;
  return centre;
}
