import { drawDomain } from '@slabwise/assembly/internal';
import { formatNumber, type Mesh } from '@slabwise/core';
import { wholeMesh } from '@slabwise/time-schemes/internal';
import { packFrame, packMesh, type Frame, type Report } from '@slabwise/viewer';
import { everyNth, ROOM_FOR_FRAMES } from '@slabwise/viewer/internal';
import type { Inspection, InspectOptions } from './inspect.js';
import type { Problem } from './problem.js';
import type { Geometry } from './resolve/geometry.js';
import { openProblem } from './resolve/open-problem.js';

/** By dimension. Each instant costs a cut of the whole mesh. */
const MOST_INTERVALS: Readonly<Record<number, number>> = { 2: 60, 3: 12 };
/** That of the rules which a solution of order 1 would use. */
const DEGREE = 2;

/** The domain as it moves through the problem's times, or with `at` at that instant alone. */
export function geometryReport(
  problem: Problem,
  inspection: Inspection,
  options: InspectOptions,
): Report {
  const { outline, geometry, explain } = openProblem(problem, options);
  const { mesh: background, domain = wholeMesh, quadrature } = geometry;
  const all = options.at === undefined && domain.moving && geometry.times;
  const mesh = packMesh(background);
  const frames: Frame[] = [];
  try {
    let times = all ? spreadOver(all, geometry) : [inspection.t];
    while (frames.length < times.length) {
      const time = times[frames.length];
      const cut = quadrature.cut(background, domain.at(time), DEGREE, 0);
      frames.push(packFrame(mesh, { time, picture: drawDomain(cut), status: cut.status }));
      if (frames.length > 1) continue;
      const stride = Math.ceil((times.length * frames[0].data.length) / ROOM_FOR_FRAMES);
      times = [time, ...everyNth(times.slice(1), stride)];
    }
  } catch (error) {
    throw explain(error);
  }
  const thinned = all && frames.length < all.length;
  return {
    title: outline.title?.trim() || 'Slabwise geometry',
    summary: `The geometry alone. The table measures it at t = ${formatNumber(inspection.t)}.`,
    notes: thinned
      ? [
          `The frames are thinned to ${frames.length} of the ${all.length} time points. See any other with --at.`,
        ]
      : [],
    recording: {
      mesh,
      frames,
      steps: [],
      warnings: inspection.warnings,
      figures: figuresOf(inspection, background),
    },
  };
}

function spreadOver(times: readonly number[], { mesh }: Geometry): number[] {
  const stride = Math.ceil((times.length - 1) / MOST_INTERVALS[mesh.dimension]);
  return [times[0], ...everyNth(times.slice(1), stride)];
}

function figuresOf(
  { volume, boundary, cells }: Inspection,
  { dimension, names }: Mesh,
): [string, string][] {
  // The walls that the domain does not touch would crowd the table.
  const met = Object.entries(boundary).filter(
    ([name, value]) => value > 0 || !names.includes(name),
  );
  const [size, boundarySize] = dimension === 2 ? ['Area', 'Length'] : ['Volume', 'Area'];
  const rows = (
    values: Readonly<Record<string, number>>,
    label: (name: string) => string,
  ): [string, string][] =>
    Object.entries(values).map(([name, value]) => [
      label(name),
      String(Number(value.toPrecision(10))),
    ]);
  return [
    ...rows({ volume }, () => size),
    ...rows(Object.fromEntries(met), (name) => `${boundarySize} of ${name}`),
    ...rows(cells, (name) => `Cells, ${name}`),
  ];
}
