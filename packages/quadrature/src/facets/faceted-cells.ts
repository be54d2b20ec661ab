import type { Part, Region, Rule, Surface } from '@slabwise/core';
import { CellRecord } from '../cell-record.js';
import { carrierAt } from '../cell/boundaries.js';
import { cellAccuracy, cellPolytope } from '../cell/cell-geometry.js';
import { holds, namedRegions, surfacesOf } from '../cell/regions.js';
import type { Room } from '../cell/rooms.js';
import type { Setting } from '../cell/survey.js';
import type { Polynomial } from '../fitting/basis.js';
import { ruleFitter } from '../fitting/fitted-rule.js';
import { Tetrahedra } from '../fitting/tetrahedra.js';
import { dot, FIRST_SPLIT_LABEL } from '../polytopes/polytope.js';
import { undefinedSurface } from '../sweep/fields.js';
import { startWork } from '../sweep/work.js';
import { Carving, firstLabel } from './carving.js';
import { roomOfBlock } from './rooms.js';
import { addNormalIntegral, rulesOnDemand, type Sheet } from './sheet.js';
import { stitch, type Skin, type Stitching } from './stitch.js';

/** With fewer planes a sweep is quicker, unless the polynomials' total degree is low. */
const FEWEST_PLANES = 4;
const LOW_DEGREE = 6;
/** In tolerances. A plane that crosses a face of the cell within this is left to the sweep. */
const GRAZING = 1e4;
const KEPT_ROOMS = 64;

/** Cuts the cells in 3D that hold planes and nothing else, as under a fine STL surface. */
export class FacetedCells {
  private readonly ruleOnDemand = rulesOnDemand();
  private readonly degreeToFitter: ((body: Tetrahedra) => Rule)[] = [];
  private readonly cellToRooms = new Map<number, Room[]>();

  constructor(private readonly setting: Setting) {}

  /** Nothing for a cell of another kind. */
  cut(cell: number, region: Region): CellRecord | undefined {
    const { mesh, flatDegree, tolerance } = this.setting;
    if (mesh.dimension !== 3) return undefined;
    const surfaces = surfacesOf([region]);
    if (surfaces.length === 0 && !holds(region, () => false)) return recordOf([], 0);
    if (surfaces.some(({ plane }) => !plane)) return undefined;
    const polynomial = cellAccuracy(mesh, cell, flatDegree).polynomial!;
    if (surfaces.length < (polynomial.total > LOW_DEGREE ? FEWEST_PLANES : 1)) return undefined;
    const { names, carving } = this.open(cell, region);
    if (surfaces.some((surface) => grazesFace(carving, surface, tolerance))) return undefined;
    const { skins, blockToPart, partCount } = this.carve(cell, carving);
    const full = carving.blocks.every(({ inside }) => inside[0]);
    const parts: Part[] = [];
    const summary = new Float64Array(4);
    let openFaces = 0;
    for (let part = 0; part < partCount; part++) {
      const own = skins.filter(({ block }) => blockToPart[block.index] === part);
      const boundary = own.filter(({ label, beyond }) => {
        if (!beyond[0] || mesh.neighbour(cell, label) < 0) return true;
        openFaces |= 1 << label;
        return false;
      });
      const sheets = this.sheets(cell, region, names, carving, boundary);
      const boundaries = sheets.map((each) =>
        this.ruleOnDemand(each.sheet, each.names, polynomial.total),
      );
      for (const { sheet, onWall } of sheets) if (!onWall) addNormalIntegral(sheet, summary, 1);
      if (full) return recordOf([{ volume: mesh.form(cell).volume, boundaries }], openFaces);
      const blocks = carving.blocks.filter(({ index }) => blockToPart[index] === part);
      const body = new Tetrahedra(carving.vertices.points, blocks);
      parts.push({ volume: body.volume, rule: this.fitter(polynomial)(body), boundaries });
    }
    const record = recordOf(parts, openFaces);
    if (parts.length === 1) record.summary = summary.fill(parts[0].volume, 0, 1);
    return record;
  }

  /** The cell is carved again, since the blocks of all cells would fill the memory. */
  rooms(cell: number, locate: () => Region): Room[] {
    const { cellToRooms, setting } = this;
    if (cellToRooms.has(cell)) return cellToRooms.get(cell)!;
    if (cellToRooms.size === KEPT_ROOMS) cellToRooms.clear();
    const { carving } = this.open(cell, locate());
    const { blockToPart } = this.carve(cell, carving);
    const work = startWork(setting.tolerance, setting.mesh.form(cell).size);
    const rooms = carving.blocks
      .filter(({ index }) => blockToPart[index] >= 0)
      .map((block) => roomOfBlock(carving, block, blockToPart[block.index], work));
    cellToRooms.set(cell, rooms);
    return rooms;
  }

  private fitter(polynomial: Polynomial): (body: Tetrahedra) => Rule {
    return (this.degreeToFitter[polynomial.degrees[0]] ??= ruleFitter(polynomial));
  }

  private open(cell: number, region: Region): { names: string[]; carving: Carving } {
    const { mesh, tolerance } = this.setting;
    const { names, regions } = namedRegions(region);
    const work = startWork(tolerance, mesh.form(cell).size);
    return { names, carving: new Carving(cellPolytope(mesh, cell), regions, work) };
  }

  private carve(cell: number, carving: Carving): Stitching {
    carving.carve();
    return stitch(carving, this.setting.tolerance * this.setting.mesh.form(cell).size);
  }

  private sheets(
    cell: number,
    region: Region,
    names: readonly string[],
    carving: Carving,
    skins: readonly Skin[],
  ): { sheet: Sheet; names: string[]; onWall: boolean }[] {
    const { mesh, tolerance } = this.setting;
    const groups: { wall: number; crossed: boolean[]; skins: Skin[] }[] = [];
    for (const skin of skins) {
      const { block, label, beyond } = skin;
      const wall = label < FIRST_SPLIT_LABEL && mesh.neighbour(cell, label) < 0 ? label : -1;
      const crosses = (index: number): boolean => block.inside[index] !== beyond[index];
      const known = groups.find(
        (group) => group.wall === wall && group.crossed.every((each, k) => each === crosses(k)),
      );
      if (known) known.skins.push(skin);
      else groups.push({ wall, crossed: names.map((_, index) => crosses(index)), skins: [skin] });
    }
    return groups.map(({ wall, crossed, skins: own }) => {
      const wallNames = wall < 0 ? [] : mesh.wallNames(cell, wall);
      const all = new Set(['all', ...names.filter((_, index) => crossed[index]), ...wallNames]);
      const sheet = sheetOf(carving, own, wall < 0 ? region : undefined, tolerance);
      return { sheet, names: [...all], onWall: wall >= 0 };
    });
  }
}

/** Bit k of `openFaces` is set if the domain goes on across face k. */
function recordOf(parts: readonly Part[], openFaces: number): CellRecord {
  return new CellRecord(undefined, parts, openFaces, ~openFaces);
}

/** Whether a plane nearly lies on a face, yet neither clears it nor coincides with it. */
function grazesFace({ vertices, whole }: Carving, { plane }: Surface, tolerance: number): boolean {
  return whole.some(({ ring }) => {
    vertices.aim(plane!);
    vertices.measure(ring);
    const reach = Math.max(-vertices.least, vertices.most);
    const clears = vertices.least > tolerance || vertices.most < -tolerance;
    return !clears && reach > tolerance && reach < GRAZING * tolerance;
  });
}

function carrierOf(carving: Carving, skin: Skin, region: Region, tolerance: number): Surface {
  const { label, ring } = skin;
  if (!carving.covered.has(firstLabel(label))) return carving.forkOf(label).surface;
  const corners = ring.map((vertex) => carving.vertices.pointOf(vertex));
  const middle = [0, 1, 2].map((k) => corners.reduce((sum, at) => sum + at[k], 0) / ring.length);
  return carrierAt(region, middle, carving.planeOf(label).normal, tolerance);
}

/** Each skin moves with the surface of the region that carries it. Walls have no region. */
function sheetOf(
  carving: Carving,
  skins: readonly Skin[],
  region: Region | undefined,
  tolerance: number,
): Sheet {
  const sheet = new Float64Array(skins.reduce((sum, { ring }) => sum + 4 + 4 * ring.length, 0));
  const { points } = carving.vertices;
  const point = new Float64Array(3);
  let at = 0;
  for (const skin of skins) {
    const { normal } = carving.planeOf(skin.label);
    const carrier = region === undefined ? undefined : carrierOf(carving, skin, region, tolerance);
    const outwards = carrier ? Math.sign(dot(carrier.plane!.normal, normal)) : 0;
    sheet[at++] = skin.ring.length;
    for (let axis = 0; axis < 3; axis++) sheet[at++] = normal[axis];
    for (const vertex of skin.ring) {
      for (let axis = 0; axis < 3; axis++) sheet[at++] = point[axis] = points[3 * vertex + axis];
      sheet[at] = carrier ? -outwards * carrier.rate(point) : 0;
      if (!Number.isFinite(sheet[at++])) throw undefinedSurface();
    }
  }
  return sheet;
}
