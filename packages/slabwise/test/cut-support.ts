import { cartesianMesh, cellCentre, simplexGrid } from '@slabwise/mesh';
import { heightFunctionQuadrature } from '@slabwise/quadrature';

export const MESHES = { cubes: cartesianMesh, simplices: simplexGrid };

export function unitMesh(kind, ...cells) {
  return MESHES[kind]({ min: cells.map(() => 0), max: cells.map(() => 1), cells });
}

export function cutOf(mesh, shape, degree, time = 0) {
  return heightFunctionQuadrature().cut(mesh, shape?.at(time) ?? { localise: () => true }, degree);
}

export function allParts(cut) {
  return Array.from(cut.status, (_, cell) =>
    cut.parts(cell).map((part, index) => ({ cell, index, ...part })),
  ).flat();
}

export function integrate({ points, weights }, integrand) {
  const dimension = points.length / weights.length;
  return weights.reduce(
    (sum, weight, index) =>
      sum + weight * integrand(points.subarray(index * dimension, (index + 1) * dimension), index),
    0,
  );
}

/** The number of connected components, with parts joined by their contacts. */
export function componentCount(cut) {
  const seen = new Set();
  let count = 0;
  for (const start of allParts(cut)) {
    const queue = [[start.cell, start.index]];
    if (!seen.has(queue[0].join())) count++;
    for (const [cell, part] of queue) {
      if (seen.has([cell, part].join())) continue;
      seen.add([cell, part].join());
      for (let face = 0; face < cut.mesh.faceCount; face++) {
        const own = cut.contacts(cell, face).filter((contact) => contact.part === part);
        queue.push(
          ...own.map((contact) => [cut.mesh.neighbour(cell, face), contact.neighbourPart]),
        );
      }
    }
  }
  return count;
}

function faceNormal(mesh, cell, face) {
  const { dimension } = mesh;
  const { inverse } = mesh.form(cell);
  const factor = (row) =>
    mesh.cellShape === 'cube'
      ? +(row === face >> 1) * (2 * (face & 1) - 1)
      : face === 0
        ? 1
        : -(row === face - 1);
  const normal = mesh.lower.map((_, axis) =>
    mesh.lower.reduce((sum, __, row) => sum + factor(row) * inverse[row * dimension + axis], 0),
  );
  return normal.map((entry) => entry / Math.hypot(...normal));
}

/**
 * For each part, how far the divergence theorem is from holding, relative to a face of its cell.
 * The field has a constant, a linear and a quadratic term.
 */
export function divergenceDefects(cut) {
  const { mesh } = cut;
  const { dimension, cellSize } = mesh;
  const centre = new Float64Array(dimension);
  return allParts(cut).map(({ cell, index, volume, rule, boundaries }) => {
    cellCentre(mesh, cell, centre);
    const local = (point, axis) => (point[axis] - centre[axis]) / cellSize;
    const flux = (point, normal) =>
      centre.reduce(
        (sum, _, k) =>
          sum + normal[k] * (1 / (k + 1.3) + local(point, k) + local(point, k) ** 2 / 2),
        0,
      );
    const divergence = (point) =>
      centre.reduce((sum, _, k) => sum + 1 + local(point, k), 0) / cellSize;
    let defect = rule ? integrate(rule, divergence) : volume * divergence(centre);
    for (const boundary of boundaries) {
      defect -= integrate(boundary, (point, at) =>
        flux(point, boundary.normals.subarray(at * dimension)),
      );
    }
    for (let face = 0; face < mesh.faceCount; face++) {
      const normal = faceNormal(mesh, cell, face);
      for (const contact of cut.contacts(cell, face)) {
        if (contact.part === index)
          defect -= integrate(contact.rule(), (point) => flux(point, normal));
      }
    }
    return Math.abs(defect) / cellSize ** (dimension - 1);
  });
}

/** How far the quick answers of a cut are from what its rules and contacts say. */
export function summaryDefect(cut) {
  const { dimension, faceCount } = cut.mesh;
  const summary = new Float64Array(4);
  let worst = 0;
  for (const { cell, volume, boundaries } of allParts(cut)) {
    for (let face = 0; face < faceCount; face++) {
      if (cut.isWet(cell, face) === false && cut.contacts(cell, face).length > 0) return Infinity;
      if (cut.isWet(cell, face) && cut.contacts(cell, face).length === 0) return Infinity;
    }
    if (!cut.summarise(cell, summary)) continue;
    const facing = (axis) =>
      boundaries
        .filter(({ names }) => !names.includes('walls'))
        .reduce(
          (sum, rim) => sum + integrate(rim, (_, at) => rim.normals[dimension * at + axis]),
          0,
        );
    const expected = [volume, facing(0), facing(1), dimension === 3 ? facing(2) : 0];
    worst = Math.max(worst, ...expected.map((value, k) => Math.abs(value - summary[k])));
  }
  return worst;
}

/** The same shape in a form that shortcuts decline: even a union of one is no lone surface. */
export function inUnion(shape, ...others) {
  return {
    at(time) {
      const solid = shape.at(time);
      return {
        localise(lower, upper) {
          const region = solid.localise(lower, upper);
          if (typeof region === 'boolean') return region;
          return { kind: 'union', regions: [region, ...others] };
        },
      };
    },
  };
}
