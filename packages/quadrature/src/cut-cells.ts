import { CellStatus, isSlabwiseError, type Part, type Region, type Solid } from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';
import { cellPolytope, isAlignedBox, isAtWall } from './cell/cell-geometry.js';
import { gatherParts } from './cell/parts.js';
import { asLoneSurface, surfacesOf } from './cell/regions.js';
import { claimZone, isInside, roomsOf, type Room } from './cell/rooms.js';
import { surveyCell, type Setting } from './cell/survey.js';
import { classify } from './classify.js';
import { FacetedCells } from './facets/faceted-cells.js';
import type { Box } from './polytopes/polytope.js';
import { SimpleBoxSweep } from './quick/simple-box.js';
import { SimpleSimplexSweep } from './quick/simple-simplex.js';
import { startWork } from './sweep/work.js';
import { WholeCells } from './whole-cells.js';

/** A cell that is cut, or that is whole and has boundary on its faces. */
export interface CellRecord {
  readonly region: Region;
  readonly parts: readonly Part[];
  readonly strained: boolean;
  readonly rooms: readonly Room[] | undefined;
  /** Only for a faceted cell: bit k is set if the domain goes on across face k. */
  readonly openFaces?: number;
  /** A bit for each corner that is well inside the domain, if they were looked at. */
  readonly wetCorners: number | undefined;
}

/** What serves all cuts of one mesh at one degree. */
export interface Workshop {
  readonly setting: Setting;
  readonly wholeCells: WholeCells;
}

export function createWorkshop(setting: Setting): Workshop {
  return { setting, wholeCells: new WholeCells(setting.mesh, setting.flatDegree) };
}

const NO_PARTS: readonly Part[] = [];

/** The cells of a mesh, as one solid cuts them. */
export class CutCells {
  readonly status: Uint8Array;
  readonly setting: Setting;
  fallbacks = 0;
  /** One more than a place in `records`, or 0 for none. */
  private readonly cellToRecord: Int32Array;
  private readonly records: CellRecord[] = [];
  private readonly wholeCells: WholeCells;
  private readonly sweep: SimpleBoxSweep | SimpleSimplexSweep;
  private readonly faceted: FacetedCells;

  constructor({ setting, wholeCells }: Workshop, solid: Solid) {
    const { mesh, degree, tolerance } = setting;
    this.setting = setting;
    this.wholeCells = wholeCells;
    this.status = new Uint8Array(mesh.cellCount);
    this.cellToRecord = new Int32Array(mesh.cellCount);
    const Sweep = mesh.cellShape === 'cube' ? SimpleBoxSweep : SimpleSimplexSweep;
    this.sweep = new Sweep(mesh.dimension, degree, tolerance);
    this.faceted = new FacetedCells(setting);
    classify(mesh, solid, tolerance, this.status, (cell, region, box, corners) =>
      this.add(cell, region, box, corners),
    );
  }

  record(cell: number): CellRecord | undefined {
    const entry = this.cellToRecord[cell];
    return entry === 0 ? undefined : this.records[entry - 1];
  }

  parts(cell: number): readonly Part[] {
    if (this.status[cell] === CellStatus.exterior) return NO_PARTS;
    return this.record(cell)?.parts ?? this.wholeCells.parts(cell);
  }

  /** The rooms of a cell that is not exterior. */
  rooms(cell: number): readonly Room[] {
    const { mesh, tolerance } = this.setting;
    const record = this.status[cell] === CellStatus.cut ? this.record(cell) : undefined;
    if (record?.rooms) return record.rooms;
    if (record?.openFaces !== undefined) return this.faceted.rooms(cell, record.region);
    // The cell is whole or has one simple surface, so it has one part.
    const regions = [record?.region ?? true];
    const leaf = { polytope: cellPolytope(mesh, cell), regions, surfaces: surfacesOf(regions) };
    const rooms = roomsOf(leaf, startWork(tolerance, mesh.form(cell).size));
    const signs = leaf.surfaces.map(() => (isInside(leaf, [-1]) ? -1 : 1));
    for (const room of rooms)
      claimZone(room, signs, room.piece.polytope.vertices[0].point).part = 0;
    return rooms;
  }

  private add(cell: number, region: Region, box: Box, corners: Float64Array): void {
    try {
      const record = this.cutSimply(cell, region, box, corners) ?? this.cutInGeneral(cell, region);
      if (record.strained) this.fallbacks++;
      if (record.parts.length === 0) return;
      const { rule, boundaries } = record.parts[0];
      this.status[cell] = rule ? CellStatus.cut : CellStatus.interior;
      if (rule || boundaries.length > 0) this.cellToRecord[cell] = this.records.push(record);
    } catch (error) {
      if (!isSlabwiseError(error) || error.code !== 'not-finite' || error.point) throw error;
      const centre = new Float64Array(this.setting.mesh.dimension);
      cellCentre(this.setting.mesh, cell, centre);
      throw Object.assign(error, { point: [...centre] });
    }
  }

  private cutSimply(
    cell: number,
    region: Region,
    box: Box,
    corners: Float64Array,
  ): CellRecord | undefined {
    const { mesh } = this.setting;
    const lone = asLoneSurface(region);
    if (!lone || isAtWall(mesh, cell)) return undefined;
    if (mesh.cellShape === 'cube' && !isAlignedBox(mesh, cell)) return undefined;
    const part = this.sweep.cut(lone, box, corners);
    if (part === undefined) return undefined;
    const parts = part === true ? this.wholeCells.parts(cell) : part ? [part] : NO_PARTS;
    return {
      region,
      parts,
      strained: false,
      rooms: undefined,
      wetCorners: this.sweep.wetCorners,
    };
  }

  private cutInGeneral(cell: number, region: Region): CellRecord {
    const faceted = this.faceted.cut(cell, region);
    if (faceted)
      return { region, ...faceted, strained: false, rooms: undefined, wetCorners: undefined };
    const survey = surveyCell(this.setting, cell, region);
    const parts = gatherParts(survey, this.setting.mesh.form(cell).volume);
    return {
      region,
      parts,
      strained: survey.work.strained,
      rooms: survey.rooms,
      wetCorners: undefined,
    };
  }
}
