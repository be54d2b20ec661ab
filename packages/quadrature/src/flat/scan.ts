import { CellStatus, type Point, type Region, type Surface } from '@slabwise/core';
import { PADDING, type Examiner, type Locator } from '../classify.js';
import { axisOf } from './box-tile.js';

/** With more, halving the box finds the cut cells sooner. */
const MOST_PLANES = 12;

/**
 * Settles a box of a grid's cells in which the region has a few planes, all along the axes. The layers
 * of cells that those pass through split the box into blocks, and only blocks in doubt are examined.
 * False, with nothing done, for any other mesh or region.
 */
export function scanPlanes(
  locator: Locator,
  examiner: Examiner,
  region: Region,
  box: readonly [lower: Point, upper: Point],
  tolerance: number,
): boolean {
  const { grid, lower: origin } = locator.mesh;
  const planes: Surface[] = [];
  if (!grid || !listAxisPlanes(region, planes)) return false;
  const { counts, spacing } = grid;
  const [xs, ys, zs = [0, 1]] = counts.map((_, axis) => {
    const position = (level: number): number => (level - origin[axis]) / spacing[axis];
    const [first, last] = box.map((corner) => Math.round(position(corner[axis])));
    const breaks = [first, last];
    for (const { plane } of planes) {
      if (plane!.normal[axis] === 0) continue;
      const level = plane!.offset / plane!.normal[axis];
      const margin = 2 * PADDING * tolerance;
      breaks.push(Math.floor(position(level - margin)), Math.floor(position(level + margin)) + 1);
    }
    return [...new Set(breaks)].filter((at) => at >= first && at <= last).toSorted((a, b) => a - b);
  });

  const lower = new Float64Array(counts.length);
  const upper = new Float64Array(counts.length);
  const span = (axis: number, breaks: readonly number[], block: number): void => {
    lower[axis] = origin[axis] + breaks[block] * spacing[axis];
    upper[axis] = origin[axis] + breaks[block + 1] * spacing[axis];
  };
  const settle = (i: number, j: number, k: number): void => {
    const verdict = locator.inBox(lower, upper);
    const own: Surface[] = [];
    const isLayer = listAxisPlanes(verdict, own) && own.length === 1;
    const examine = (cell: number): void =>
      isLayer ? examiner.examineInLayer(cell, verdict, own[0]) : examiner.examine(cell);
    for (let layer = zs[k]; verdict && layer < zs[k + 1]; layer++) {
      for (let row = ys[j]; row < ys[j + 1]; row++) {
        const base = (layer * counts[1] + row) * counts[0];
        if (verdict === true)
          examiner.status.fill(CellStatus.interior, base + xs[i], base + xs[i + 1]);
        else for (let column = xs[i]; column < xs[i + 1]; column++) examine(base + column);
      }
    }
  };
  for (let k = 0; k + 1 < zs.length; k++) {
    if (counts.length === 3) span(2, zs, k);
    for (let j = 0; j + 1 < ys.length; j++) {
      span(1, ys, j);
      for (let i = 0; i + 1 < xs.length; i++) {
        span(0, xs, i);
        settle(i, j, k);
      }
    }
  }
  return true;
}

function listAxisPlanes(region: Region, planes: Surface[]): boolean {
  if (typeof region === 'boolean') return true;
  if (region.kind === 'below') {
    const { plane } = region.surface;
    if (!plane || axisOf(plane.normal) < 0) return false;
    return planes.includes(region.surface) || planes.push(region.surface) <= MOST_PLANES;
  }
  if ('region' in region) return listAxisPlanes(region.region, planes);
  // Members that come from a getter are built on demand, which is costly for a large box.
  return (
    Object.hasOwn(region, 'regions') &&
    region.regions.every((member) => listAxisPlanes(member, planes))
  );
}
