import { CellStatus, isSlabwiseError, type Part, type Region, type Solid } from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';
import { cellPolytope, isAlignedBox, isAtWall, wallRules } from './cell/cell-geometry.js';
import { gatherParts } from './cell/parts.js';
import { asLoneSurface, surfacesOf } from './cell/regions.js';
import { claimZone, isInside, roomsOf, type Room } from './cell/rooms.js';
import { SimpleBoxSweep } from './cell/simple-box.js';
import { surveyCell, type Setting } from './cell/survey.js';
import { classify } from './classify.js';
import type { Box } from './polytopes/polytope.js';
import { startWork } from './sweep/work.js';

/** A cell that is cut, or that is whole and has boundary on its faces. */
export interface CellRecord {
  readonly region: Region;
  readonly parts: readonly Part[];
  readonly strained: boolean;
  readonly rooms: readonly Room[] | undefined;
}

const NO_PARTS: readonly Part[] = [];

/** The cells of a mesh, as one solid cuts them. */
export class CutCells {
  readonly status: Uint8Array;
  readonly records = new Map<number, CellRecord>();
  fallbacks = 0;
  private readonly wallCellToParts = new Map<number, readonly Part[]>();
  private readonly volumeToParts = new Map<number, readonly Part[]>();
  private readonly simpleSweep: SimpleBoxSweep;

  constructor(
    readonly setting: Setting,
    solid: Solid,
  ) {
    const { mesh, degree, tolerance } = setting;
    this.status = new Uint8Array(mesh.cellCount);
    this.simpleSweep = new SimpleBoxSweep(mesh.dimension, degree, tolerance);
    classify(mesh, solid, tolerance, (cell, region, box) => {
      if (region === true) this.status[cell] = CellStatus.interior;
      else this.add(cell, region, box);
    });
  }

  parts(cell: number): readonly Part[] {
    if (this.status[cell] === CellStatus.exterior) return NO_PARTS;
    return this.records.get(cell)?.parts ?? this.wholeParts(cell);
  }

  /** The rooms of a cell that is not exterior. */
  rooms(cell: number): readonly Room[] {
    const { mesh, tolerance } = this.setting;
    const record = this.status[cell] === CellStatus.cut ? this.records.get(cell) : undefined;
    if (record?.rooms) return record.rooms;
    // The cell is whole or has one simple surface, so it has one part.
    const regions = [record?.region ?? true];
    const leaf = { polytope: cellPolytope(mesh, cell), regions, surfaces: surfacesOf(regions) };
    const rooms = roomsOf(leaf, startWork(tolerance, mesh.form(cell).size));
    const signs = leaf.surfaces.map(() => (isInside(leaf, [-1]) ? -1 : 1));
    for (const room of rooms)
      claimZone(room, signs, room.piece.polytope.vertices[0].point).part = 0;
    return rooms;
  }

  private add(cell: number, region: Region, box: Box): void {
    try {
      const record = this.cutSimply(cell, region, box) ?? this.cutInGeneral(cell, region);
      if (record.strained) this.fallbacks++;
      if (record.parts.length === 0) return;
      const { rule, boundaries } = record.parts[0];
      this.status[cell] = rule ? CellStatus.cut : CellStatus.interior;
      if (rule || boundaries.length > 0) this.records.set(cell, record);
    } catch (error) {
      if (!isSlabwiseError(error) || error.code !== 'not-finite' || error.point) throw error;
      const centre = new Float64Array(this.setting.mesh.dimension);
      cellCentre(this.setting.mesh, cell, centre);
      throw Object.assign(error, { point: [...centre] });
    }
  }

  private cutSimply(cell: number, region: Region, { lower, upper }: Box): CellRecord | undefined {
    const { mesh } = this.setting;
    const lone = asLoneSurface(region);
    if (!lone || !isAlignedBox(mesh, cell) || isAtWall(mesh, cell)) return undefined;
    const part = this.simpleSweep.cut(lone, lower, upper);
    if (part === undefined) return undefined;
    const parts = part === true ? this.wholeParts(cell) : part ? [part] : NO_PARTS;
    return { region, parts, strained: false, rooms: undefined };
  }

  private cutInGeneral(cell: number, region: Region): CellRecord {
    const survey = surveyCell(this.setting, cell, region);
    const parts = gatherParts(survey, this.setting.mesh.form(cell).volume);
    return { region, parts, strained: survey.work.strained, rooms: survey.rooms };
  }

  /** The one part of a cell that no surface comes near. */
  private wholeParts(cell: number): readonly Part[] {
    const { mesh, degree } = this.setting;
    const { volume } = mesh.form(cell);
    const atWall = isAtWall(mesh, cell);
    const cache = atWall ? this.wallCellToParts : this.volumeToParts;
    const key = atWall ? cell : volume;
    let parts = cache.get(key);
    if (!parts) cache.set(key, (parts = [{ volume, boundaries: wallRules(mesh, cell, degree) }]));
    return parts;
  }
}
