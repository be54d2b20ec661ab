import {
  CellStatus,
  isSlabwiseError,
  type Part,
  type Point,
  type Region,
  type Solid,
  type Surface,
} from '@slabwise/core';
import { cellCentre } from '@slabwise/mesh';
import { BlockStore } from './block-store.js';
import { CellRecord } from './cell-record.js';
import { CellTable } from './cell-table.js';
import { cellPolytope, facesAt, isAlignedBox, isAtWall } from './cell/cell-geometry.js';
import { gatherParts } from './cell/parts.js';
import { asLoneSurface, surfacesOf, type LoneSurface } from './cell/regions.js';
import { claimZone, isInside, roomsOf, type Room } from './cell/rooms.js';
import { surveyCell, type Setting } from './cell/survey.js';
import { classify, Locator, type Examiner } from './classify.js';
import { FacetedCells } from './facets/faceted-cells.js';
import { FewPlanes } from './flat/few-planes.js';
import { Layer } from './flat/layer.js';
import { scanPlanes } from './flat/scan.js';
import { SimpleBoxSweep } from './quick/simple-box.js';
import { SimpleSimplexSweep } from './quick/simple-simplex.js';
import { scanSphere } from './sphere/scan.js';
import { startWork } from './sweep/work.js';
import { WholeCells } from './whole-cells.js';

/** What serves all cuts of one mesh at one degree. */
export interface Workshop {
  readonly setting: Setting;
  readonly wholeCells: WholeCells;
  readonly store: BlockStore;
  readonly fewPlanes: FewPlanes;
}

export function createWorkshop(setting: Setting): Workshop {
  const wholeCells = new WholeCells(setting.mesh, setting.flatDegree);
  const store = new BlockStore();
  return { setting, wholeCells, store, fewPlanes: new FewPlanes(setting, store) };
}

const NO_PARTS: readonly Part[] = [];

/** The cells of a mesh, as one solid cuts them. */
export class CutCells implements Examiner {
  readonly status: Uint8Array;
  readonly setting: Setting;
  fallbacks = 0;
  readonly borderedCells: number[] = [];
  readonly table: CellTable;
  private readonly locator: Locator;
  private readonly faceted: FacetedCells;
  private layer: Layer | undefined = undefined;
  /** It learns from cell to cell, so sharing it would make round-off depend on earlier cuts. */
  private sweep: SimpleBoxSweep | SimpleSimplexSweep | undefined = undefined;

  constructor(
    private readonly workshop: Workshop,
    solid: Solid,
  ) {
    const { mesh, tolerance } = (this.setting = workshop.setting);
    this.status = new Uint8Array(mesh.cellCount);
    this.table = new CellTable(mesh.cellCount);
    this.faceted = new FacetedCells(this.setting);
    this.locator = new Locator(mesh, solid, tolerance);
    classify(this.locator, this);
  }

  record(cell: number): CellRecord | undefined {
    return this.table.record(cell);
  }

  parts(cell: number): readonly Part[] {
    if (this.status[cell] === CellStatus.exterior) return NO_PARTS;
    return this.table.record(cell)?.parts ?? this.workshop.wholeCells.parts(cell);
  }

  /** The rooms of a cell that is not exterior. */
  rooms(cell: number): readonly Room[] {
    const { mesh, tolerance } = this.setting;
    const record = this.status[cell] === CellStatus.cut ? this.record(cell) : undefined;
    if (record?.rooms) return record.rooms;
    const region = record ? record.region : true;
    if (region === undefined) return this.faceted.rooms(cell, () => this.locator.inCell(cell));
    // The cell is whole or took a shortcut, so it has one part.
    if (record && !asLoneSurface(region)) {
      const { rooms } = surveyCell({ ...this.setting, flatDegree: 0 }, cell, region);
      for (const zone of rooms.flatMap(({ zones }) => zones)) zone.part = 0;
      return (record.rooms = rooms);
    }
    const regions = [region];
    const leaf = { polytope: cellPolytope(mesh, cell), regions, surfaces: surfacesOf(regions) };
    const rooms = roomsOf(leaf, startWork(tolerance, mesh.form(cell).size));
    const signs = leaf.surfaces.map(() => (isInside(leaf, [-1]) ? -1 : 1));
    for (const room of rooms)
      claimZone(room, signs, room.piece.polytope.vertices[0].point).part = 0;
    return rooms;
  }

  examineBox(region: Region, lower: Point, upper: Point): boolean {
    return (
      scanSphere(this, this.workshop.store, region, lower, upper) ||
      scanPlanes(this.locator, this, region, [lower, upper], this.setting.tolerance)
    );
  }

  examine(cell: number): void {
    const region = this.locator.inCell(cell);
    try {
      const found = typeof region === 'boolean' ? region : this.cut(cell, region);
      if (found === true) this.status[cell] = CellStatus.interior;
      else if (found) this.keep(cell, found);
    } catch (error) {
      if (!isSlabwiseError(error) || error.code !== 'not-finite' || error.point) throw error;
      const centre = new Float64Array(this.setting.mesh.dimension);
      cellCentre(this.setting.mesh, cell, centre);
      throw Object.assign(error, { point: [...centre] });
    }
  }

  examineInLayer(cell: number, region: Region, plane: Surface): void {
    const { mesh } = this.setting;
    if (isAtWall(mesh, cell)) return this.examine(cell);
    const copy = this.layer?.region === region && this.layer.cut(cell);
    if (copy) return this.keep(cell, copy);
    this.examine(cell);
    const record = this.record(cell);
    if (record && record === this.workshop.fewPlanes.latest)
      this.layer = new Layer(region, plane, mesh, this.workshop.store, cell, record);
  }

  private keep(cell: number, record: CellRecord): void {
    if (record.strained) this.fallbacks++;
    if (record.parts.length === 0) return;
    const { rule, boundaries } = record.parts[0];
    this.status[cell] = rule ? CellStatus.cut : CellStatus.interior;
    if (!rule && boundaries.length > 0) this.borderedCells.push(cell);
    if (rule || boundaries.length > 0) this.table.add(cell, record, record, 0);
  }

  /** A record, or whether the cell is all inside. */
  private cut(cell: number, region: Region): CellRecord | boolean {
    if (isAtWall(this.setting.mesh, cell)) return this.cutInGeneral(cell, region);
    const lone = asLoneSurface(region);
    const quick = lone
      ? this.cutSimply(cell, region, lone)
      : this.workshop.fewPlanes.cut(cell, region, this.locator);
    return quick ?? this.cutInGeneral(cell, region);
  }

  private cutSimply(
    cell: number,
    region: Region,
    lone: LoneSurface,
  ): CellRecord | boolean | undefined {
    const { mesh, degree, tolerance } = this.setting;
    const isCube = mesh.cellShape === 'cube';
    if (isCube && !isAlignedBox(mesh, cell)) return undefined;
    const Sweep = isCube ? SimpleBoxSweep : SimpleSimplexSweep;
    const sweep = (this.sweep ??= new Sweep(mesh.dimension, degree, tolerance));
    const part = sweep.cut(lone, this.locator, this.locator.corners);
    if (typeof part !== 'object') return part;
    const wetFaces = facesAt(mesh, sweep.wetCorners);
    // The sweep takes a simplex only if a face without a wet corner is dry.
    return new CellRecord(region, [part], wetFaces, isCube ? 0 : ~wetFaces);
  }

  private cutInGeneral(cell: number, region: Region): CellRecord {
    const faceted = this.faceted.cut(cell, region);
    if (faceted) return faceted;
    const survey = surveyCell(this.setting, cell, region);
    const parts = gatherParts(survey, this.setting.mesh.form(cell).volume);
    const record = new CellRecord(region, parts);
    record.rooms = survey.rooms;
    record.strained = survey.work.strained;
    return record;
  }
}
