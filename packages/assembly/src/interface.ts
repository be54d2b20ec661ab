import { computationError, formatPoint, type BoundaryRule, type Cut } from '@slabwise/core';
import type { Instant } from '@slabwise/fe-spaces';
import type { Place } from '@slabwise/fe-spaces/internal';
import { toReference } from '@slabwise/mesh';
import { isWall } from './by-site.js';
import { activeCells, locate } from './places.js';
import type { Phases } from './phases.js';

/** A stretch of the interface that has one part on each side. */
export interface InterfacePatch {
  readonly places: readonly [inside: Place, outside: Place];
  readonly rule: BoundaryRule;
}

/** How far to look across the interface, in cells. The longer steps pass slivers that a cut has dropped. */
const STEPS_ACROSS = [1e-10, 1e-7, 1e-4];
/** A point with less than this share of a cell's face may have nothing across it. */
const NEGLIGIBLE_AREA = 1e-8;

/** Only a cache. */
const phasesToPatches = /* @__PURE__ */ new WeakMap<Phases, InterfacePatch[]>();

/** The inside's boundary rules, split by the part of the outside that each point faces. */
export function interfacePatches(phases: Phases): InterfacePatch[] {
  if (!phasesToPatches.has(phases)) phasesToPatches.set(phases, findPatches(phases));
  return phasesToPatches.get(phases)!;
}

function findPatches(phases: Phases): InterfacePatch[] {
  const { cut } = phases;
  const patches: InterfacePatch[] = [];
  for (const cell of activeCells(phases)) {
    cut.parts(cell).forEach(({ boundaries }, part) => {
      for (const rule of boundaries) {
        if (isWall(cut, rule.names)) continue;
        for (const { place, points } of groupByFarSide(phases.outside!, cell, rule))
          patches.push({
            places: [{ instant: phases, cell, part }, place],
            rule: select(rule, points),
          });
      }
    });
  }
  return patches;
}

function groupByFarSide(
  outside: Instant,
  cell: number,
  rule: BoundaryRule,
): { place: Place; points: number[] }[] {
  const groups: { place: Place; points: number[] }[] = [];
  for (let k = 0; k < rule.weights.length; k++) {
    const place = farSide(outside, cell, rule, k);
    if (!place) continue;
    const group = groups.find(
      (known) => known.place.cell === place.cell && known.place.part === place.part,
    );
    if (group) group.points.push(k);
    else groups.push({ place, points: [k] });
  }
  return groups;
}

/** The interface may lie on a face, so the far side can be in another cell. */
function farSide(
  outside: Instant,
  cell: number,
  { points, normals, weights }: BoundaryRule,
  k: number,
): Place | undefined {
  const { mesh } = outside.cut;
  const { dimension } = mesh;
  const { size } = mesh.form(cell);
  const point = new Float64Array(dimension);
  for (const step of STEPS_ACROSS) {
    for (let axis = 0; axis < dimension; axis++)
      point[axis] = points[k * dimension + axis] + step * size * normals[k * dimension + axis];
    if (outside.cut.parts(cell).length === 1 && holds(outside.cut, cell, point))
      return { instant: outside, cell, part: 0 };
    const place = locate(outside, point);
    if (place) return place;
  }
  if (weights[k] <= NEGLIGIBLE_AREA * size ** (dimension - 1) || mesh.cellsAt(point).length === 0)
    return undefined;
  throw computationError(
    `the outside is too thin to find at ${formatPoint(point)}. Use more cells, or close the gap.`,
    { code: 'thin-phase', point: [...point] },
  );
}

function holds({ mesh }: Cut, cell: number, point: Float64Array): boolean {
  const reference = new Float64Array(mesh.dimension);
  toReference(mesh, cell, point, reference);
  const extent =
    mesh.cellShape === 'cube' ? Math.max(...reference) : reference.reduce((a, b) => a + b);
  return extent < 1 && Math.min(...reference) > 0;
}

function select(rule: BoundaryRule, chosen: readonly number[]): BoundaryRule {
  if (chosen.length === rule.weights.length) return rule;
  const pick = (values: Float64Array): Float64Array => {
    const width = values.length / rule.weights.length;
    return Float64Array.from(
      chosen.flatMap((k) => [...values.subarray(k * width, (k + 1) * width)]),
    );
  };
  const { names, points, weights, normals, speeds } = rule;
  return {
    names,
    points: pick(points),
    weights: pick(weights),
    normals: pick(normals),
    speeds: pick(speeds),
  };
}
