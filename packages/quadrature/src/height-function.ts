import { CellStatus, inputError, type Cut, type CutQuadrature, type Mesh } from '@slabwise/core';
import { patchesOf } from './cell/patches.js';
import { partAmong } from './cell/rooms.js';
import { contactsOf, knownWet } from './contacts.js';
import { createWorkshop, CutCells, type Workshop } from './cut-cells.js';
import { startWork, toleranceOf } from './sweep/work.js';

const HIGHEST_DEGREE = 60;

/**
 * Rules with positive weights that are exact on flat boundaries and of high order on curved ones,
 * corners and edges included. Things that lie within about 1e-12 h of each other coincide.
 */
export function heightFunctionQuadrature(): CutQuadrature {
  const meshToWorkshops = new WeakMap<Mesh, Workshop[]>();
  return {
    cut(mesh, solid, degree, flatDegree = degree) {
      checkDegree(degree);
      checkDegree(flatDegree);
      const key = degree + (HIGHEST_DEGREE + 1) * flatDegree;
      const workshops = meshToWorkshops.get(mesh) ?? [];
      meshToWorkshops.set(mesh, workshops);
      workshops[key] ??= createWorkshop({ mesh, degree, flatDegree, tolerance: toleranceOf(mesh) });
      return asCut(new CutCells(workshops[key], solid));
    },
  };
}

function checkDegree(degree: number): void {
  if (!Number.isInteger(degree) || degree < 0 || degree > HIGHEST_DEGREE) {
    throw inputError(
      `a cut rule's degree is a whole number from 0 to ${HIGHEST_DEGREE}, not ${degree}.`,
    );
  }
}

function asCut(cells: CutCells): Cut {
  const { mesh, tolerance } = cells.setting;
  const { status } = cells;
  return {
    mesh,
    status,
    fallbacks: cells.fallbacks,
    borderedCells: cells.borderedCells,
    parts: (cell) => cells.parts(cell),
    partAt(cell, point) {
      if (status[cell] !== CellStatus.cut) return status[cell] === CellStatus.interior ? 0 : -1;
      return partAmong(cells.rooms(cell), point, 2 * tolerance);
    },
    contacts: (cell, face) => contactsOf(cells, cell, face),
    isWet: (cell, face) => knownWet(cells, cell, face),
    summarise: (cell, out) => cells.table.summarise(cell, out),
    patches(cell, part, divisions) {
      if (status[cell] === CellStatus.exterior) return [];
      const work = startWork(tolerance, mesh.form(cell).size);
      work.strained = cells.record(cell)?.strained ?? false;
      return patchesOf(cells.rooms(cell), part, divisions, work);
    },
  };
}
