import { plotSvg } from '@slabwise/io/internal';
import { condition } from 'slabwise';
import { example, saveFigure, scientific, table } from './pages.js';
import { againstH, discretisation, H_AXIS, lastSlope, ORDERS, RESOLUTIONS } from './refinement.js';

const MATRIX_TO_TITLE = { mass: 'Mass matrix', stiffness: 'Stiffness matrix' };
const MATRICES = Object.keys(MATRIX_TO_TITLE);
/** The step shares no factor with the cell size, so the cuts differ from shift to shift. */
const SHIFTS = Array.from({ length: 24 }, (_, i) => i / 23);
const METHODS = [
  { name: 'aggregated', method: 'aggregation', claim: 'Independent of the position' },
  { name: 'standard', method: 'none', claim: 'Varies wildly' },
];

export async function conditionByPosition() {
  const curves = [];
  for (const { name, method, claim } of METHODS) {
    for (const order of ORDERS) {
      const problem = await example('disc-hole', {
        ...discretisation(32, order),
        time: { end: 1e-3, slabs: 1, order },
        stabilisation: method,
      });
      curves.push({
        label: `${name}, order ${order}`,
        claim: method === 'none' && order === 2 ? 'Worse, at times almost singular' : claim,
        numbers: SHIFTS.map((shift) => condition({ ...problem, let: { shift } })),
      });
    }
  }
  const panels = MATRICES.map((matrix) => ({
    title: `${MATRIX_TO_TITLE[matrix]}: condition number`,
    x: { label: 'shift of the disc' },
    y: { logarithmic: true },
    series: curves.map(({ label, numbers }) => ({
      label,
      points: SHIFTS.map((shift, i) => [shift, numbers[i][matrix]]),
    })),
  }));
  saveFigure('condition-position.svg', plotSvg({ panels, missing: 'singular' }));

  const rows = curves.map(({ label, claim, numbers }) => [
    label,
    claim,
    ...MATRICES.map((matrix) => range(numbers.map((both) => both[matrix]))),
  ]);
  return { position: table(['Method', 'The paper', 'Our mass', 'Our stiffness'], rows) };
}

function range(numbers) {
  const finite = numbers.filter((number) => number !== null);
  const singular = numbers.length - finite.length;
  return [
    finite.length && `${scientific(Math.min(...finite))} to ${scientific(Math.max(...finite))}`,
    singular && `singular at ${singular} of ${numbers.length}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export async function conditionByMeshSize() {
  const orderToNumbers = new Map(ORDERS.map((order) => [order, []]));
  for (const [order, numbers] of orderToNumbers) {
    for (const resolution of RESOLUTIONS) {
      numbers.push(condition(await example('disc-hole', discretisation(resolution, order))));
    }
  }
  const values = (matrix, order) => orderToNumbers.get(order).map((both) => both[matrix]);
  const claimed = { mass: 0, stiffness: -2 };
  const panels = MATRICES.map((matrix) => ({
    title: `${MATRIX_TO_TITLE[matrix]}: condition number`,
    x: H_AXIS,
    y: { logarithmic: true },
    series: ORDERS.map((order) => ({
      label: `aggregated, order ${order}`,
      points: againstH(values(matrix, order)),
      slope: claimed[matrix],
    })),
  }));
  saveFigure('condition-refinement.svg', plotSvg({ panels, missing: 'singular' }));

  const rows = MATRICES.flatMap((matrix) =>
    ORDERS.map((order) => [
      `${matrix}, order ${order}`,
      ...values(matrix, order).map((value) => scientific(value)),
      lastSlope(values(matrix, order)),
      String(claimed[matrix]).replace('-', '−'),
    ]),
  );
  const sizes = RESOLUTIONS.map((n) => `h = 1/${n}`);
  return { refinement: table(['Matrix', ...sizes, 'Our last slope', "The paper's"], rows) };
}
