import { CellStatus, type Contact } from '@slabwise/core';
import { cellAccuracy, cornerCount, isOnFace } from './cell/cell-geometry.js';
import { mergeRules } from './cell/parts.js';
import { restrictToBox } from './cell/regions.js';
import { findZone, pointOf } from './cell/rooms.js';
import { facingPairs, seamsBetween, sidesOf, type Seam } from './cell/seams.js';
import { probing } from './cell/survey.js';
import type { CellRecord } from './cell-record.js';
import { faceRule } from './cell-rules.js';
import { PADDING } from './classify.js';
import type { CutCells } from './cut-cells.js';
import type { Accuracy } from './sweep/accuracy.js';
import { startWork } from './sweep/work.js';

interface Meeting {
  readonly part: number;
  readonly neighbourPart: number;
  readonly seams: Seam[];
}

const NONE: readonly Contact[] = [];
/** Faces are judged more finely than cells, so that the thinnest part still has its contact. */
const FINER = 4;

/** Works from the cell with the lower number, so both sides get the same answer. */
export function contactsOf(cells: CutCells, cell: number, face: number): readonly Contact[] {
  const { status, setting } = cells;
  const { mesh, degree } = setting;
  const neighbour = mesh.neighbour(cell, face);
  if (neighbour < 0 || !status[cell] || !status[neighbour]) return NONE;
  if (neighbour < cell) {
    return contactsOf(cells, neighbour, mesh.neighbourFace(cell, face)).map((contact) => ({
      part: contact.neighbourPart,
      neighbourPart: contact.part,
      rule: contact.rule,
    }));
  }
  if (status[cell] === CellStatus.interior && status[neighbour] === CellStatus.interior) {
    return [{ part: 0, neighbourPart: 0, rule: () => faceRule(mesh, cell, face, degree) }];
  }
  const contact = (part: number, neighbourPart: number): Contact => ({
    part,
    neighbourPart,
    rule: () =>
      mergeRules(
        meetings(cells, cell, face, cellAccuracy(mesh, cell, degree)).find(
          (meeting) => meeting.part === part && meeting.neighbourPart === neighbourPart,
        )?.seams ?? [],
      ),
  });
  const own = cells.record(cell);
  const other = cells.record(neighbour);
  const farFace = mesh.neighbourFace(cell, face);
  const wetted =
    knownWet(cells, cell, face) ??
    (own ? isWetted(cells, cell, face, own) : isWetted(cells, neighbour, farFace, other!));
  if (wetted === false) return NONE;
  if (wetted && (own?.parts.length ?? 1) === 1 && (other?.parts.length ?? 1) === 1)
    return [contact(0, 0)];
  return meetings(cells, cell, face, probing()).map((each) =>
    contact(each.part, each.neighbourPart),
  );
}

/** Whether a face has a contact, if the cells' records tell. */
export function knownWet(cells: CutCells, cell: number, face: number): boolean | undefined {
  const { status, table } = cells;
  const { mesh } = cells.setting;
  const neighbour = mesh.neighbour(cell, face);
  if (neighbour < 0 || !status[cell] || !status[neighbour]) return false;
  if (status[cell] & status[neighbour] & CellStatus.interior) return true;
  const own = table.isWet(cell, face);
  const other = table.isWet(neighbour, mesh.neighbourFace(cell, face));
  return cell < neighbour ? (own ?? other) : (other ?? own);
}

const corners = /* @__PURE__ */ new Float64Array(24);
const boxes = /* @__PURE__ */ [0, 1, 2, 3].map((dimension) => {
  const [low, high, lower, upper] = [0, 1, 2, 3].map(() => new Float64Array(dimension));
  return { low, high, lower, upper };
});

/** True if a corner of the face is well inside the region, and false if all the face is well outside. */
function isWetted(
  { setting }: CutCells,
  cell: number,
  face: number,
  { region }: CellRecord,
): boolean | undefined {
  if (region === undefined) return undefined;
  const { mesh, tolerance } = setting;
  const { low, high, lower, upper } = boxes[mesh.dimension];
  for (let axis = 0; axis < mesh.dimension; axis++) {
    lower[axis] = Infinity;
    upper[axis] = -Infinity;
  }
  mesh.corners(cell, corners);
  for (let corner = 0; corner < cornerCount(mesh); corner++) {
    if (!isOnFace(mesh.cellShape, corner, face)) continue;
    for (let axis = 0; axis < mesh.dimension; axis++) {
      low[axis] = corners[corner * mesh.dimension + axis] - PADDING * tolerance;
      high[axis] = corners[corner * mesh.dimension + axis] + PADDING * tolerance;
      lower[axis] = Math.min(lower[axis], low[axis]);
      upper[axis] = Math.max(upper[axis], high[axis]);
    }
    if (restrictToBox(region, low, high) === true) return true;
  }
  return restrictToBox(region, lower, upper) === false ? false : undefined;
}

function meetings(cells: CutCells, cell: number, face: number, accuracy: Accuracy): Meeting[] {
  const { mesh, tolerance } = cells.setting;
  const work = { ...startWork(tolerance, mesh.form(cell).size), tolerance: tolerance / FINER };
  const inners = sidesOf(cells.rooms(cell)).get(face) ?? [];
  const outers =
    sidesOf(cells.rooms(mesh.neighbour(cell, face))).get(mesh.neighbourFace(cell, face)) ?? [];
  const found: Meeting[] = [];
  for (const [inner, outer] of facingPairs(inners, outers, work)) {
    if (inner.room.zones.length === 0 || outer.room.zones.length === 0) continue;
    for (const seam of seamsBetween(inner, outer, accuracy, work)) {
      const part = findZone(inner.room, seam.innerSigns, pointOf(seam))?.part ?? -1;
      const neighbourPart = findZone(outer.room, seam.outerSigns, pointOf(seam))?.part ?? -1;
      if (part < 0 || neighbourPart < 0) continue;
      const known = found.find(
        (each) => each.part === part && each.neighbourPart === neighbourPart,
      );
      if (known) known.seams.push(seam);
      else found.push({ part, neighbourPart, seams: [seam] });
    }
  }
  return found;
}
