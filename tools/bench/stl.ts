// Times the cutting of a sphere of 100,000 triangles, read from binary STL, on 40^3 cells.
import type { Cut, Shape } from '@slabwise/core';
import { complement, move } from '@slabwise/geometry';
import { readStl } from '@slabwise/io';
import { cartesianMesh } from '@slabwise/mesh';
import { heightFunctionQuadrature, measureDomain } from '@slabwise/quadrature';

const [MERIDIANS, BANDS, CELLS] = [250, 201, 40];
const CENTRE = [0.5, 0.48, 0.53];
const RADIUS = 0.4;

function vertex(meridian: number, band: number): number[] {
  const around = (2 * Math.PI * (meridian % MERIDIANS)) / MERIDIANS;
  const down = (Math.PI * band) / BANDS;
  const ring = band % BANDS === 0 ? 0 : Math.sin(down);
  const direction = [ring * Math.cos(around), ring * Math.sin(around), Math.cos(down)];
  return direction.map((x, axis) => Math.fround(CENTRE[axis] + RADIUS * x));
}

function sphere(): number[][][] {
  const triangles = [];
  for (let i = 0; i < MERIDIANS; i++) {
    for (let j = 0; j < BANDS; j++) {
      if (j > 0) triangles.push([vertex(i, j), vertex(i + 1, j + 1), vertex(i + 1, j)]);
      if (j < BANDS - 1) triangles.push([vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1)]);
    }
  }
  return triangles;
}

function binaryStl(triangles: number[][][]): Uint8Array {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((corners, index) =>
    corners.flat().forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * index + 4 * k)),
  );
  return bytes;
}

/** Summed over the triangles themselves. */
function measures(triangles: number[][][]): { volume: number; area: number } {
  let [volume, area] = [0, 0];
  for (const [a, b, c] of triangles) {
    const turn = (j: number, k: number): number =>
      (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    const normal = [turn(1, 2), turn(2, 0), turn(0, 1)];
    volume += normal.reduce((sum, x, axis) => sum + x * (a[axis] - CENTRE[axis]), 0) / 6;
    area += Math.hypot(...normal) / 2;
  }
  return { volume, area };
}

function timed<Result>(action: () => Result): [Result, seconds: number] {
  const start = process.cpuUsage();
  const result = action();
  const { user, system } = process.cpuUsage(start);
  return [result, Math.round((user + system) / 1e4) / 100];
}

function mostPoints({ mesh, parts }: Cut): number {
  let most = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (const { rule } of parts(cell)) most = Math.max(most, rule?.weights.length ?? 0);
  }
  return most;
}

const triangles = sphere();
const exact = measures(triangles);
const file = binaryStl(triangles);
const [still, reading] = timed(() => readStl(file));
console.log(`${triangles.length} triangles, read and indexed in ${reading} s of CPU time`);

const mesh = cartesianMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [CELLS, CELLS, CELLS] });
const turned = move({ shape: still, rotate: { angle: '0.4 + t', axis: [1, 2, 3], about: CENTRE } });
const cases: [string, Shape, boolean][] = [
  ['inside', still, true],
  ['outside', complement(still), false],
  ['inside, turned', turned, true],
  ['outside, turned', complement(turned), false],
];
const uses = [
  ['inspect', 14, 0],
  ['degree 2', 2, 2],
] as const;
console.table(
  cases.flatMap(([side, shape, inside]) =>
    uses.map(([use, degree, flatDegree]) => {
      // Measuring reads every boundary rule, so the time includes building them.
      const [[cut, { volume, boundary }], seconds] = timed(() => {
        const result = heightFunctionQuadrature().cut(mesh, shape.at(0), degree, flatDegree);
        return [result, measureDomain(result)] as const;
      });
      return {
        side,
        use,
        'CPU seconds': seconds,
        'volume error': (volume - (inside ? exact.volume : 1 - exact.volume)).toExponential(0),
        'area error': (boundary.all - (boundary.walls ?? 0) - exact.area).toExponential(0),
        'most points in a part': mostPoints(cut),
      };
    }),
  ),
);
