import {
  CellStatus,
  inputError,
  type Cut,
  type CutQuadrature,
  type Mesh,
  type Solid,
} from '@slabwise/core';
import { patchesOf } from './cell/patches.js';
import { partAmong } from './cell/rooms.js';
import { contactsOf } from './contacts.js';
import { CutCells } from './cut-cells.js';
import { startWork, toleranceOf } from './sweep/work.js';

const HIGHEST_DEGREE = 60;

/**
 * Rules with positive weights that are exact on flat boundaries and of high order on curved ones,
 * corners and edges included. Things that lie within about 1e-12 h of each other coincide.
 */
export function heightFunctionQuadrature(): CutQuadrature {
  return { cut };
}

function cut(mesh: Mesh, solid: Solid, degree: number): Cut {
  if (!Number.isInteger(degree) || degree < 0 || degree > HIGHEST_DEGREE) {
    throw inputError(
      `a cut rule's degree is a whole number from 0 to ${HIGHEST_DEGREE}, not ${degree}.`,
    );
  }
  const tolerance = toleranceOf(mesh);
  const cells = new CutCells({ mesh, degree, tolerance }, solid);
  const { status } = cells;
  return {
    mesh,
    status,
    fallbacks: cells.fallbacks,
    parts: (cell) => cells.parts(cell),
    partAt(cell, point) {
      if (status[cell] !== CellStatus.cut) return status[cell] === CellStatus.interior ? 0 : -1;
      return partAmong(cells.rooms(cell), point, 2 * tolerance);
    },
    contacts: (cell, face) => contactsOf(cells, cell, face),
    patches(cell, part, divisions) {
      if (status[cell] === CellStatus.exterior) return [];
      const work = startWork(tolerance, mesh.form(cell).size);
      work.strained = cells.records.get(cell)?.strained ?? false;
      return patchesOf(cells.rooms(cell), part, divisions, work);
    },
  };
}
