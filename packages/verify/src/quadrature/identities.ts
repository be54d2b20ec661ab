import { formatPoint, type Cut, type CutQuadrature, type Mesh } from '@slabwise/core';
import { compilePoint, formula } from '@slabwise/expression';
import { faceNormal } from '@slabwise/fe-spaces';
import { cellCentre } from '@slabwise/mesh';
import fc from 'fast-check';
import { figure } from '../failure.js';
import { thinWalls } from '../generators/domains.js';
import { meshes, type Setting } from '../generators/meshes.js';
import { AXES, decimals, oneOf } from '../generators/numbers.js';
import { movingShapes } from '../generators/shapes.js';
import { slivers } from '../generators/slivers.js';
import { property, type Property } from '../property.js';
import { cutScene, integrate, sumOver, type PlacedPart, type Scene } from './integrals.js';

/** The share of a cell by which an identity may be off, with flat boundaries and with curved ones. */
const TOLERANCE = { flat: 1e-9, curved: 2e-3 };

function scenes(setting: Setting): fc.Arbitrary<Scene & { tolerance: number }> {
  const moving = (flat: boolean): fc.Arbitrary<Scene & { tolerance: number }> =>
    fc.record({
      mesh: meshes(setting),
      domain: movingShapes({ ...setting, flat }),
      at: decimals(0, 1, 1),
      degree: fc.constant(flat ? 2 : 6),
      tolerance: fc.constant(flat ? TOLERANCE.flat : TOLERANCE.curved),
    });
  const thin = slivers(setting).map(({ mesh, domain }) =>
    'ball' in domain
      ? { mesh, domain, degree: 6, tolerance: TOLERANCE.curved }
      : { mesh, domain, degree: 2, tolerance: TOLERANCE.flat },
  );
  return oneOf(moving(true), thin, moving(false));
}

function centreOf(mesh: Mesh, cell: number): Float64Array {
  const centre = new Float64Array(mesh.dimension);
  cellCentre(mesh, cell, centre);
  return centre;
}

function cellText(mesh: Mesh, cell: number): string {
  return `the cell around ${formatPoint(centreOf(mesh, cell))}`;
}

export function partition(quadrature: CutQuadrature): Property {
  return property({
    runs: [20, 3],
    cases: scenes,
    judge(scene) {
      const {
        cut: { mesh },
        parts,
      } = cutScene(quadrature, scene);
      const outside = cutScene(quadrature, { ...scene, domain: { complement: scene.domain } });
      const cellToShare = new Float64Array(mesh.cellCount);
      for (const { cell, volume, rule, boundaries } of [...parts, ...outside.parts]) {
        const whole = mesh.form(cell).volume;
        if (![rule, ...boundaries].every(({ weights }) => weights.every((weight) => weight > 0)))
          return `a rule in ${cellText(mesh, cell)} has a weight that is not positive.`;
        if (!(Math.abs(integrate(rule, () => 1) - volume) <= TOLERANCE.flat * whole))
          return `the weights of a part in ${cellText(mesh, cell)} do not sum to its volume.`;
        cellToShare[cell] += volume / whole;
      }
      const cell = cellToShare.findIndex((share) => !(Math.abs(share - 1) <= scene.tolerance));
      if (cell < 0) return undefined;
      return `the shape and its complement miss filling ${cellText(mesh, cell)} by ${figure(1 - cellToShare[cell])} of it.`;
    },
  });
}

export function divergence(quadrature: CutQuadrature): Property {
  return property({
    runs: [20, 3],
    cases: scenes,
    judge(scene) {
      const { cut, parts } = cutScene(quadrature, scene);
      for (const part of parts) {
        const defect = divergenceDefect(cut, part);
        if (!(defect <= scene.tolerance))
          return `the divergence theorem is off by ${figure(defect)} of a face in ${cellText(cut.mesh, part.cell)}. Normals point outwards, and boundaries and contacts enclose each part once.`;
      }
      return undefined;
    },
  });
}

/** For a linear field whose constant part is parallel to no face, relative to the size of a face. */
function divergenceDefect(cut: Cut, { cell, index, volume, boundaries }: PlacedPart): number {
  const { mesh } = cut;
  const { dimension, cellSize } = mesh;
  const centre = centreOf(mesh, cell);
  const flux = (point: Float64Array, normals: ArrayLike<number>, at: number): number =>
    point.reduce(
      (total, x, axis) =>
        total + normals[at + axis] * (1 / Math.sqrt(axis + 2) + (x - centre[axis]) / cellSize),
      0,
    );
  let outflow = sumOver(boundaries, (rule) =>
    integrate(rule, (point, k) => flux(point, rule.normals, k * dimension)),
  );
  for (let face = 0; face < mesh.faceCount; face++) {
    const normal = faceNormal(mesh, cell, face);
    const own = cut.contacts(cell, face).filter(({ part }) => part === index);
    outflow += sumOver(own, (contact) =>
      integrate(contact.rule(), (point) => flux(point, normal, 0)),
    );
  }
  return Math.abs(outflow - (dimension * volume) / cellSize) / cellSize ** (dimension - 1);
}

export function wall(quadrature: CutQuadrature): Property {
  return property({
    runs: [8, 2],
    cases: (setting) =>
      fc.tuple(meshes(setting), thinWalls(setting)).map(([mesh, { domain, side }]) => ({
        scene: { mesh, domain, degree: 2 },
        side,
      })),
    show: ({ scene }) => scene,
    judge({ scene, side }) {
      const { cut, parts } = cutScene(quadrature, scene);
      const varying = AXES.slice(0, cut.mesh.dimension);
      const kernel = compilePoint([formula(`sign(${side})`)], { varying, uniform: [] })([]);
      const sign = new Float64Array(1);
      const signAt = (point: Float64Array): number => (kernel(point, sign), sign[0]);
      const cellToSides = Array.from(cut.status, (): number[] => []);
      for (const { cell, index, rule } of parts) {
        const mean = integrate(rule, signAt) / integrate(rule, () => 1);
        if (Math.abs(mean) !== 1)
          return `a part in ${cellText(cut.mesh, cell)} lies on both sides of a wall. Give one part per connected component.`;
        if (cut.partAt(cell, rule.points.subarray(0, varying.length)) !== index)
          return `in ${cellText(cut.mesh, cell)}, partAt does not give the part that a point of its own rule lies in.`;
        cellToSides[cell].push(mean);
      }
      const crosses = (cell: number, face: number): boolean =>
        cut
          .contacts(cell, face)
          .some(
            ({ part, neighbourPart }) =>
              cellToSides[cell][part] !==
              cellToSides[cut.mesh.neighbour(cell, face)][neighbourPart],
          );
      for (const { cell } of parts) {
        for (let face = 0; face < cut.mesh.faceCount; face++)
          if (crosses(cell, face))
            return `a contact of ${cellText(cut.mesh, cell)} joins the two sides of a wall.`;
      }
      return undefined;
    },
  });
}
