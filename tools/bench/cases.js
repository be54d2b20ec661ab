/** A problem of docs/examples at a size. Only the final error is asked for, as of a baseline. */
export function sized(name, cells, slabs, order, more = {}) {
  const settings = {
    'mesh.cells': cells,
    'time.slabs': slabs,
    'space.order': order,
    'time.order': order,
    'report.errors': ['l2Final'],
    ...more,
  };
  const label = `${name} ${cells.join('x')} p=${order}, ${slabs} slabs`;
  return { name, cells, slabs, order, settings, label };
}

export const BENCHMARKS = [
  sized('disc-hole', [128, 64], 64, 1),
  sized('disc-hole', [128, 64], 64, 2),
  sized('moving-circle', [96, 160], 64, 2),
  sized('moving-circle', [48, 80], 32, 3),
  sized('moving-sphere', [36, 60, 36], 24, 1),
  sized('moving-sphere', [18, 30, 18], 12, 2),
];

/** Long enough that warming up is a small part. */
export const LONG_RUNS = [
  sized('moving-circle', [192, 320], 128, 2),
  sized('moving-sphere', [24, 40, 24], 48, 2),
];

export const SMALL = { name: 'square-hole', settings: {}, label: 'square-hole' };

/** The step shrinks with the cells, so that the boundary crosses as many cells in a slab. */
export const TENFOLD = [
  [BENCHMARKS[2], sized('moving-circle', [300, 500], 64, 2, { 'time.end': 0.16 })],
  [
    sized('moving-sphere', [27, 45, 27], 24, 1),
    sized('moving-sphere', [60, 100, 60], 24, 1, { 'time.end': 0.225 }),
  ],
];

export const SUITE_TO_CASES = {
  phases: BENCHMARKS,
  start: [SMALL],
  threads: [...BENCHMARKS, ...LONG_RUNS],
  scaling: TENFOLD.map(([small]) => small),
  features: BENCHMARKS,
};

export const FEATURES = {
  'variable coefficients': {
    'equation.diffusion': '1 + x^2 + y^2/2',
    'equation.reaction': '1 + sin(x*t)',
  },
  weak: { 'stabilisation.method': 'weak' },
  bulk: { 'stabilisation.method': 'bulk' },
  face: { 'stabilisation.method': 'face' },
  'all error norms': { 'report.errors': ['l2Final', 'l2SpaceTime', 'dg'] },
};
