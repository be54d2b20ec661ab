import { plotSvg } from '@slabwise/io/internal';
import { converge } from 'slabwise';
import { example, saveFigure, scientific, table } from './pages.js';
import { againstH, discretisation, H_AXIS, lastSlope, ORDERS, RESOLUTIONS } from './refinement.js';

/** The paper's rate is the order plus `gain`. */
const NORMS = [
  { norm: 'dg', title: 'Error in the accumulated DG norm', gain: 0 },
  { norm: 'l2Final', title: 'Error in L² at the final time', gain: 1 },
];

export async function convergence() {
  const orderToLevels = new Map();
  for (const order of ORDERS) {
    const problem = await example('square-hole', {
      ...discretisation(RESOLUTIONS[0], order),
      'report.errors': NORMS.map(({ norm }) => norm),
    });
    orderToLevels.set(order, (await converge(problem, { levels: RESOLUTIONS.length })).levels);
  }
  const errors = (norm, order) => orderToLevels.get(order).map((level) => level.errors[norm]);
  const panels = NORMS.map(({ norm, title, gain }) => ({
    title,
    x: H_AXIS,
    y: { logarithmic: true },
    series: ORDERS.map((order) => ({
      label: `aggregated, order ${order}`,
      points: againstH(errors(norm, order)),
      slope: order + gain,
    })),
  }));
  saveFigure('convergence.svg', plotSvg({ panels }));

  const rows = NORMS.flatMap(({ norm, gain }) =>
    ORDERS.map((order) => [
      `\`${norm}\`, order ${order}`,
      ...errors(norm, order).map((error) => scientific(error, 3)),
      lastSlope(errors(norm, order)),
      order + gain,
    ]),
  );
  const sizes = RESOLUTIONS.map((n) => `h = 1/${n}`);
  return { convergence: table(['Error', ...sizes, 'Our last rate', "The paper's"], rows) };
}
