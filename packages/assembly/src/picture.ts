import { CellStatus, type Picture } from '@slabwise/core';
import type { FieldValues } from './field-values.js';
import { mergePoints } from './merge-points.js';
import { instantOf, type Phases } from './phases.js';
import { activeCells, placesOf } from './places.js';
import type { State } from './state.js';

/** Samples a state on the domain, or on both phases. */
export function drawPicture(
  { layout, fields, phaseToValues }: FieldValues,
  phases: Phases,
  state: State,
): Picture {
  const { dimension, cellSize } = layout.mesh;
  const order = layout.degree / 2;
  // Files grow with the cube of the divisions in 3D, so there the nodes have to do.
  const wholeDivisions = dimension === 2 ? 2 * order - 1 : order;
  const ownWidth = fields.reduce((count, { components }) => count + components, 0);
  const [points, values, cells, meshCells]: number[][] = [[], [], [], []];
  phaseToValues.forEach((components, phase) => {
    const instant = instantOf(phases, phase);
    for (const place of [...activeCells(instant)].flatMap((cell) => placesOf(instant, cell))) {
      const isCut = instant.cut.status[place.cell] === CellStatus.cut;
      const divisions = Math.max(wholeDivisions, isCut ? 2 : 1);
      for (const lattice of instant.cut.patches(place.cell, place.part, divisions)) {
        addCells(cells, points.length / dimension, lattice, divisions, dimension);
        while (meshCells.length < cells.length >> dimension) meshCells.push(place.cell);
        for (const coordinate of lattice) points.push(coordinate);
        components.evaluate(state, place, lattice).forEach((value, k) => {
          values.push(value);
          if (layout.outside && (k + 1) % ownWidth === 0) values.push(phase);
        });
      }
    }
  });

  const width = ownWidth + (layout.outside ? 1 : 0);
  const { kept, pointToKept } = mergePoints({ points, dimension, values, width }, cellSize);
  const pick = (source: number[], stride: number, first: number, count: number): Float64Array => {
    const picked = new Float64Array(kept.length * count);
    for (let k = 0; k < picked.length; k++)
      picked[k] = source[kept[Math.floor(k / count)] * stride + first + (k % count)];
    return picked;
  };
  let end = 0;
  return {
    dimension,
    points: pick(points, dimension, 0, dimension),
    cells: Int32Array.from(cells).map((point) => pointToKept[point]),
    cellToMeshCell: Int32Array.from(meshCells),
    fields: [...fields, ...(layout.outside ? [{ name: 'phase', components: 1 }] : [])].map(
      ({ name, components }) => ({
        name,
        components,
        values: pick(values, width, (end += components) - components, components),
      }),
    ),
  };
}

export function addCells(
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
