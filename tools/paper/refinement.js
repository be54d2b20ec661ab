// What the two studies under refinement share.

export const ORDERS = [1, 2];
/** Cells per unit of length, and slabs per unit of time. */
export const RESOLUTIONS = [8, 16, 32, 64];

export const H_AXIS = {
  label: 'h = τ',
  logarithmic: true,
  ticks: RESOLUTIONS.map((n) => ({ value: 1 / n, label: `1/${n}` })),
};

/** For the two examples with a hole in the box [0, 2] x [0, 1]. */
export function discretisation(resolution, order) {
  return {
    'mesh.cells': [2 * resolution, resolution],
    'time.slabs': resolution,
    'space.order': order,
    'time.order': order,
  };
}

/** The slope in log-log between the two finest meshes. */
export function lastSlope(values) {
  return Math.log2(values.at(-2) / values.at(-1))
    .toFixed(2)
    .replace('-', '−');
}

export function againstH(values) {
  return values.map((value, i) => [1 / RESOLUTIONS[i], value]);
}
