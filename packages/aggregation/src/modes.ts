import type { Element } from '@slabwise/core';

/** Writes the value of each node's function at reference points, as [point][function]. */
export type Modes = (points: Float64Array, out: Float64Array) => void;

/** Nodes this close, in reference coordinates, are in line. */
const SAME_COORDINATE = 1e-12;

export function nodalModes(element: Element): Modes {
  const value = [Array.from({ length: element.dimension }, () => 0)];
  return (points, out) => element.tabulate(points, value, out);
}

/**
 * Newton's form of the basis: linear at the vertices, and of rising degree at the other nodes. Each
 * function is 1 at its node and vanishes on the faces that do not hold it, and on a face it depends
 * on that face alone. So two cells agree on the modes that they share.
 */
export function hierarchicalModes(element: Element): Modes {
  const { dimension, size, nodes, cellShape } = element;
  const nodePoints = Array.from({ length: size }, (_, node) =>
    nodes.subarray(node * dimension, (node + 1) * dimension),
  );
  const coordinatesOf = (point: Float64Array): number[] =>
    cellShape === 'cube' ? [...point] : [point.reduce((rest, x) => rest - x, 1), ...point];
  const levels = nodePoints
    .map((point) => point[0])
    .toSorted((a, b) => a - b)
    .filter((x, k, all) => k === 0 || x - all[k - 1] > SAME_COORDINATE);
  const nodeCoordinates = nodePoints.map(coordinatesOf);
  const nodeZeros = nodeCoordinates.map((coordinates) =>
    (cellShape === 'cube' ? cubeZeros : simplexZeros)(coordinates, levels),
  );
  const evaluate = (point: Float64Array, out: Float64Array): void => {
    const coordinates = coordinatesOf(point);
    nodeZeros.forEach((zeros, node) => {
      out[node] = 1;
      zeros.forEach((along, k) => {
        for (const zero of along)
          out[node] *= (coordinates[k] - zero) / (nodeCoordinates[node][k] - zero);
      });
    });
  };
  return (points, out) => {
    for (let index = 0; index * dimension < points.length; index++) {
      const point = points.subarray(index * dimension, (index + 1) * dimension);
      evaluate(point, out.subarray(index * size));
    }
  };
}

/** Where a node's function vanishes along each axis: at the far ends, and at the inner nodes before its own. */
function cubeZeros(coordinates: readonly number[], levels: readonly number[]): number[][] {
  return coordinates.map((x) => {
    if (x < SAME_COORDINATE || x > 1 - SAME_COORDINATE) return [1 - Math.round(x)];
    return [...below(levels, x), 1];
  });
}

/** The same in barycentric coordinates. The first that is not zero follows from the others, so it is only linear. */
function simplexZeros(coordinates: readonly number[], levels: readonly number[]): number[][] {
  const first = coordinates.findIndex((x) => x > SAME_COORDINATE);
  return coordinates.map((x, k) => (k === first ? [0] : below(levels, x)));
}

function below(levels: readonly number[], x: number): number[] {
  return levels.filter((level) => level < x - SAME_COORDINATE);
}
