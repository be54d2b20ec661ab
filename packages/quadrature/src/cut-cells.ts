import {
  CellStatus,
  isSlabwiseError,
  type BoundaryRule,
  type Part,
  type Region,
  type Solid,
} from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';
import { cellPolytope, cornerCount, faceNormal, faceRule } from './cell/cell-geometry.js';
import { gatherParts } from './cell/parts.js';
import { claimZone, roomsOf, type Room } from './cell/rooms.js';
import { surveyCell, type Setting } from './cell/survey.js';
import { startWork } from './sweep/work.js';

/** A cell that the domain meets, and that a surface comes near. */
export interface CellRecord {
  readonly region: Region;
  readonly parts: readonly Part[];
  readonly strained: boolean;
  rooms?: readonly Room[];
}

/** Boxes grow by this many tolerances, to keep the surfaces that coincide with their sides. */
export const PADDING = 4;

/** The cells of a mesh, as one solid cuts them. */
export class CutCells {
  readonly status: Uint8Array;
  readonly records = new Map<number, CellRecord>();
  fallbacks = 0;
  private readonly wallParts = new Map<number, readonly Part[]>();
  private readonly volumeToParts = new Map<number, readonly Part[]>();

  constructor(
    readonly setting: Setting,
    solid: Solid,
  ) {
    const { mesh, tolerance } = setting;
    this.status = new Uint8Array(mesh.cellCount);
    const lower = new Float64Array(mesh.dimension);
    const upper = new Float64Array(mesh.dimension);
    const corners = new Float64Array(mesh.dimension << mesh.dimension);
    const localise = (): Region => {
      for (let axis = 0; axis < mesh.dimension; axis++) {
        lower[axis] -= PADDING * tolerance;
        upper[axis] += PADDING * tolerance;
      }
      return solid.localise(lower, upper);
    };
    mesh.traverse(
      (low, high) => {
        for (let axis = 0; axis < mesh.dimension; axis++) {
          lower[axis] = low[axis];
          upper[axis] = high[axis];
        }
        const region = localise();
        return typeof region === 'boolean' ? region : undefined;
      },
      (cell, verdict) => {
        if (verdict !== undefined) {
          if (verdict) this.status[cell] = CellStatus.interior;
          return;
        }
        mesh.corners(cell, corners);
        boxAround(corners, cornerCount(mesh), lower, upper);
        const region = localise();
        if (region === true) this.status[cell] = CellStatus.interior;
        else if (region) this.add(cell, region);
      },
    );
  }

  parts(cell: number): readonly Part[] {
    if (this.status[cell] === CellStatus.exterior) return NO_PARTS;
    return this.records.get(cell)?.parts ?? this.wholeParts(cell);
  }

  /** The rooms of a cell that is not exterior. */
  rooms(cell: number): readonly Room[] {
    const { mesh, tolerance } = this.setting;
    const record = this.records.get(cell);
    if (record && this.status[cell] === CellStatus.cut) return record.rooms!;
    const leaf = { polytope: cellPolytope(mesh, cell), regions: [true], surfaces: [] };
    const rooms = roomsOf(leaf, startWork(tolerance, mesh.form(cell).size));
    claimZone(rooms[0], [], []).part = 0;
    return rooms;
  }

  private add(cell: number, region: Region): void {
    const record = this.cutCell(cell, region);
    if (record.strained) this.fallbacks++;
    if (record.parts.length === 0) return;
    this.status[cell] = record.parts[0].rule ? CellStatus.cut : CellStatus.interior;
    if (record.parts[0].rule || record.parts[0].boundaries.length) this.records.set(cell, record);
  }

  private cutCell(cell: number, region: Region): CellRecord {
    const { mesh } = this.setting;
    try {
      const survey = surveyCell(this.setting, cell, region);
      const parts = gatherParts(survey, mesh.form(cell).volume);
      return { region, parts, strained: survey.work.strained, rooms: survey.rooms };
    } catch (error) {
      if (!isSlabwiseError(error) || error.code !== 'not-finite' || error.point) throw error;
      const centre = new Float64Array(mesh.dimension);
      cellCentre(mesh, cell, centre);
      throw Object.assign(error, { point: [...centre] });
    }
  }

  /** The one part of a cell that no surface comes near. */
  private wholeParts(cell: number): readonly Part[] {
    const { mesh, degree } = this.setting;
    const { volume } = mesh.form(cell);
    let atWall = false;
    for (let face = 0; face < mesh.faceCount; face++) atWall ||= mesh.neighbour(cell, face) < 0;
    const [cache, key] = atWall ? [this.wallParts, cell] : [this.volumeToParts, volume];
    const known = cache.get(key);
    if (known) return known;
    const boundaries: BoundaryRule[] = [];
    for (let face = 0; face < mesh.faceCount; face++) {
      if (mesh.neighbour(cell, face) >= 0) continue;
      const { points, weights } = faceRule(mesh, cell, face, degree);
      const normal = faceNormal(mesh, cell, face);
      const names = ['all', ...mesh.wallNames(cell, face)];
      const normals = points.map((_, at) => normal[at % normal.length]);
      boundaries.push({
        points,
        weights,
        names,
        normals,
        speeds: new Float64Array(weights.length),
      });
    }
    const parts = [{ volume, boundaries }];
    cache.set(key, parts);
    return parts;
  }
}

const NO_PARTS: readonly Part[] = [];

function boxAround(
  points: Float64Array,
  count: number,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const dimension = lower.length;
  for (let axis = 0; axis < dimension; axis++) {
    lower[axis] = upper[axis] = points[axis];
    for (let index = 1; index < count; index++) {
      lower[axis] = Math.min(lower[axis], points[index * dimension + axis]);
      upper[axis] = Math.max(upper[axis], points[index * dimension + axis]);
    }
  }
}
