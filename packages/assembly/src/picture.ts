import { CellStatus, type Picture } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import { activeCells, placesOf } from './functional.js';
import type { Layout } from './layout.js';
import { mergePoints } from './merge-points.js';
import type { PointValues } from './point-values.js';
import type { State } from './state.js';

/** Samples a state on the domain. `components` gives the components of all fields, in order. */
export function drawPicture(
  layout: Layout,
  components: PointValues,
  instant: Instant,
  state: State,
): Picture {
  const { dimension, cellSize } = layout.mesh;
  const order = layout.degree / 2;
  // Files grow with the cube of the divisions in 3D, so there the nodes have to do.
  const wholeDivisions = dimension === 2 ? 2 * order - 1 : order;
  const [points, values, cells]: number[][] = [[], [], []];
  for (const place of [...activeCells(instant)].flatMap((cell) => placesOf(instant, cell))) {
    const isCut = instant.cut.status[place.cell] === CellStatus.cut;
    const divisions = Math.max(wholeDivisions, isCut ? 2 : 1);
    for (const lattice of instant.cut.patches(place.cell, place.part, divisions)) {
      addCells(cells, points.length / dimension, lattice, divisions, dimension);
      for (const coordinate of lattice) points.push(coordinate);
      for (const value of components.evaluate(state, place, lattice)) values.push(value);
    }
  }

  const width = layout.slots.length;
  const { kept, pointToKept } = mergePoints({ points, dimension, values, width }, cellSize);
  const pick = (source: number[], stride: number, first: number, count: number): Float64Array => {
    const picked = new Float64Array(kept.length * count);
    for (let k = 0; k < picked.length; k++)
      picked[k] = source[kept[Math.floor(k / count)] * stride + first + (k % count)];
    return picked;
  };
  return {
    dimension,
    points: pick(points, dimension, 0, dimension),
    cells: Int32Array.from(cells).map((point) => pointToKept[point]),
    fields: layout.fields.map(({ name, components: count }, field) => ({
      name,
      components: count,
      values: pick(
        values,
        width,
        layout.slots.findIndex((slot) => slot.field === field),
        count,
      ),
    })),
  };
}

function addCells(
  cells: number[],
  firstPoint: number,
  lattice: Float64Array,
  divisions: number,
  dimension: number,
): void {
  const width = divisions + 1;
  const offsetOf = (index: number, base: number): number => {
    let offset = 0;
    for (let axis = 0; axis < dimension; axis++)
      offset += (Math.floor(index / base ** axis) % base) * width ** axis;
    return offset;
  };
  const corners = Array.from({ length: 2 ** dimension }, (_, corner) => offsetOf(corner, 2));
  const mirror = orientation(lattice, corners, divisions, dimension) < 0 ? 1 : 0;
  for (let cell = 0; cell < divisions ** dimension; cell++) {
    const base = firstPoint + offsetOf(cell, divisions);
    for (let corner = 0; corner < corners.length; corner++)
      cells.push(base + corners[corner ^ mirror]);
  }
}

/** The determinant of the lattice's mean edges, which is safe where some of them collapse. */
function orientation(
  lattice: Float64Array,
  corners: readonly number[],
  divisions: number,
  dimension: number,
): number {
  const [a, b, c] = [0, 1, 2].map((axis) => {
    const edge = [0, 0, axis < dimension ? 0 : 1];
    corners.forEach((offset, corner) => {
      if (axis >= dimension) return;
      const sign = corner & (1 << axis) ? 1 : -1;
      for (let k = 0; k < dimension; k++)
        edge[k] += sign * lattice[offset * divisions * dimension + k];
    });
    return edge;
  });
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) -
    a[1] * (b[0] * c[2] - b[2] * c[0]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}
