import { CellStatus, type Cut, type Picture } from '@slabwise/core';
import type { FieldValues } from './field-values.js';
import { Lattices } from './lattices.js';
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
  const lattices = new Lattices(layout.mesh, wholeDivisions, Math.max(wholeDivisions, 2));
  const values: number[] = [];
  phaseToValues.forEach((components, phase) => {
    const instant = instantOf(phases, phase);
    for (const cell of activeCells(instant)) {
      for (const place of placesOf(instant, cell)) {
        for (const lattice of lattices.add(instant.cut, cell, place.part)) {
          const own = components.evaluate(state, place, lattice);
          for (let k = 0; k < own.length; k++) {
            values.push(own[k]);
            if (layout.outside && (k + 1) % ownWidth === 0) values.push(phase);
          }
        }
      }
    }
  });

  const { points, cells } = lattices;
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
    cells: new Int32Array(cells).map((point) => pointToKept[point]),

    fields: [...fields, ...(layout.outside ? [{ name: 'phase', components: 1 }] : [])].map(
      ({ name, components }) => ({
        name,
        components,
        values: pick(values, width, (end += components) - components, components),
      }),
    ),
  };
}

/** The domain alone, with no field on it. Its lattices share no points. */
export function drawDomain(cut: Cut): Picture {
  const { dimension, cellCount } = cut.mesh;
  const lattices = new Lattices(cut.mesh, 1, dimension === 2 ? 4 : 2);
  for (let cell = 0; cell < cellCount; cell++) {
    if (cut.status[cell] === CellStatus.exterior) continue;
    for (const part of cut.parts(cell).keys()) lattices.add(cut, cell, part);
  }
  return {
    dimension,
    points: new Float64Array(lattices.points),
    cells: new Int32Array(lattices.cells),

    fields: [],
  };
}
