import type { BoundaryRule, Region, Surface } from '@slabwise/core';
import type { BlockStore } from '../block-store.js';
import { CellRecord } from '../cell-record.js';
import { isAlignedBox } from '../cell/cell-geometry.js';
import { sum } from '../cell/parts.js';
import type { Setting } from '../cell/survey.js';
import type { Locator } from '../classify.js';
import { FIRST_SPLIT_LABEL } from '../polytopes/polytope.js';
import { exactNodes } from '../sweep/accuracy.js';
import { undefinedSurface } from '../sweep/fields.js';
import { axisOf, BoxTile } from './box-tile.js';
import { PolygonTile } from './polygon-tile.js';
import { addNamesBetween, holdsSides, listPlanes } from './sides.js';
import type { Gathered, Tile } from './tile.js';

/** In tolerances. A plane that passes nearer to a vertex is left to the general sweep. */
const CLEARANCE = 1e4;

interface Stretch extends Gathered {
  readonly names: string[];
  readonly normals: number[];
  readonly speeds: number[];
}

/** Indexed by sides: bit k is set above plane k. Neighbours differ in one bit. */
type Tiles = readonly (Tile | undefined)[];

/**
 * Cuts a cell that is away from the walls by up to four planes in general position: any in 2D, and
 * those along the sides of a box in 3D. It declines other cells, and those with several parts.
 */
export class FewPlanes {
  /** The last record that it made. */
  latest: CellRecord | undefined = undefined;
  private readonly point: Float64Array;

  constructor(
    private readonly setting: Setting,
    private readonly store: BlockStore,
  ) {
    this.point = new Float64Array(setting.mesh.dimension);
  }

  /** A record, or whether the cell is all inside, or nothing if it declines. */
  cut(cell: number, region: Region, place: Locator): CellRecord | boolean | undefined {
    const planes: Surface[] = [];
    const whole = listPlanes(region, planes) ? this.wholeTile(cell, planes, place) : undefined;
    const tiles = whole && splitAll(whole, planes, CLEARANCE * this.setting.tolerance);
    if (!tiles) return undefined;
    let wet = 0;
    let dry = 0;
    for (let sides = 0; sides < tiles.length; sides++) {
      if (!tiles[sides]) continue;
      if (holdsSides(region, planes, sides)) wet |= 1 << sides;
      else dry |= 1 << sides;
    }
    if (wet === 0 || dry === 0) return wet !== 0;
    if (unreached(wet, 31 - Math.clz32(wet), planes.length) !== 0) return undefined;
    return (this.latest = this.record(region, planes, tiles, wet));
  }

  private wholeTile(cell: number, planes: readonly Surface[], place: Locator): Tile | undefined {
    const { mesh, flatDegree } = this.setting;
    if (isAlignedBox(mesh, cell) && planes.every(({ plane }) => axisOf(plane!.normal) >= 0)) {
      return BoxTile.whole(place.lower, place.upper, exactNodes(flatDegree));
    }
    if (mesh.dimension === 3) return undefined;
    const total = mesh.cellShape === 'cube' ? 2 * flatDegree : flatDegree;
    return PolygonTile.whole(mesh.cellShape, place.corners, exactNodes(total + 1));
  }

  private record(region: Region, planes: Surface[], tiles: Tiles, wet: number): CellRecord {
    const volume: Gathered = { points: [], weights: [] };
    const stretches: Stretch[] = [];
    let wetFaces = 0;
    for (let sides = 0; sides < tiles.length; sides++) {
      if (!((wet >> sides) & 1)) continue;
      const tile = tiles[sides]!;
      tile.addVolume(volume);
      for (let side = 0; side < tile.labels.length; side++) {
        const plane = tile.labels[side] - FIRST_SPLIT_LABEL;
        if (plane < 0) wetFaces |= 1 << tile.labels[side];
        if (plane < 0 || (wet >> (sides ^ (1 << plane))) & 1) continue;
        const names = ['all'];
        addNamesBetween(region, planes, sides, sides ^ (1 << plane), names);
        const stretch = stretchNamed(stretches, names);
        tile.addSide(side, stretch);
        this.describe(stretch, planes[plane], (sides >> plane) & 1 ? -1 : 1);
      }
    }
    const rule = { points: this.keep(volume.points), weights: this.keep(volume.weights) };
    const boundaries = stretches.map((stretch) => this.boundary(stretch));
    const part = { volume: sum(rule.weights), rule, boundaries };
    return new CellRecord(region, [part], wetFaces, ~wetFaces);
  }

  /** Gives the new points their normals and speeds. The plane's normal points outwards (1) or in. */
  private describe(stretch: Stretch, surface: Surface, outwards: number): void {
    const { points, normals, speeds } = stretch;
    const { point } = this;
    const { normal } = surface.plane!;
    while (normals.length < points.length) {
      for (let axis = 0; axis < point.length; axis++) {
        point[axis] = points[normals.length];
        normals.push(outwards * normal[axis]);
      }
      const speed = -outwards * surface.rate(point);
      if (!Number.isFinite(speed)) throw undefinedSurface();
      speeds.push(speed);
    }
  }

  private boundary({ points, weights, names, normals, speeds }: Stretch): BoundaryRule {
    return {
      points: this.keep(points),
      weights: this.keep(weights),
      names,
      normals: this.keep(normals),
      speeds: this.keep(speeds),
    };
  }

  private keep(numbers: readonly number[]): Float64Array {
    const kept = this.store.view(this.store.take(numbers.length), numbers.length);
    kept.set(numbers);
    return kept;
  }
}

function splitAll(whole: Tile, planes: readonly Surface[], clearance: number): Tiles | undefined {
  const tiles: (Tile | undefined)[] = [whole];
  for (let index = 0; index < planes.length; index++) {
    for (let sides = 0; sides < 1 << index; sides++) {
      const tile = tiles[sides];
      const halves = tile?.split(planes[index].plane!, FIRST_SPLIT_LABEL + index, clearance);
      if (tile && !halves) return undefined;
      tiles[sides] = halves?.[0];
      tiles.push(halves?.[1]);
    }
  }
  return tiles;
}

/** The tiles of a set, a bit for each, to which no chain of neighbours in it leads from one. */
function unreached(set: number, sides: number, planeCount: number): number {
  if (!((set >> sides) & 1)) return set;
  let rest = set ^ (1 << sides);
  for (let plane = 0; plane < planeCount && rest !== 0; plane++) {
    rest = unreached(rest, sides ^ (1 << plane), planeCount);
  }
  return rest;
}

function stretchNamed(stretches: Stretch[], names: string[]): Stretch {
  for (const known of stretches) {
    const alike = known.names.length === names.length;
    if (alike && names.every((name) => known.names.includes(name))) return known;
  }
  const stretch = { points: [], weights: [], names, normals: [], speeds: [] };
  stretches.push(stretch);
  return stretch;
}
