// Paints 2D pictures of a field with values from -1 to 1.

/** Samples along each side of a pixel. */
const SAMPLES = 3;
const ON_EDGE_TOLERANCE = 1e-9;
/** An odd number, so that round-off around 0 stays within one band. */
const BANDS = 41;
// Neither white nor black, so that the domain shows on any page.
const STOPS = ['2c4fa8', '2f86c5', '5fbfcf', 'f3e3ae', 'f7ab4f', 'e8683a', 'bd2444'].map((hex) => [
  ...Buffer.from(hex, 'hex'),
]);

export const PALETTE = Array.from({ length: BANDS }, (_, band) => {
  const position = (band / (BANDS - 1)) * (STOPS.length - 1);
  const stop = Math.min(Math.floor(position), STOPS.length - 2);
  return STOPS[stop].map((from, k) =>
    Math.round(from + (STOPS[stop + 1][k] - from) * (position - stop)),
  );
});

/** Paints the pictures side by side. Each shows the box from -reach to reach, `width` pixels wide. */
export function paint(pictures, [reachX, reachY], width) {
  const height = Math.round((width * reachY) / reachX);
  const image = { width: width * pictures.length, height };
  const pixels = Buffer.alloc(4 * image.width * height);
  pictures.forEach((picture, index) => {
    const grid = sample(picture, [reachX, reachY], width * SAMPLES, height * SAMPLES);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        pixels.set(blend(grid, column, row), 4 * (row * image.width + index * width + column));
      }
    }
  });
  return { ...image, pixels };
}

/** The field on a grid, with NaN outside the domain. */
function sample({ points, cells, fields: [{ values }] }, [reachX, reachY], width, height) {
  const grid = { width, height, values: new Float32Array(width * height).fill(NaN) };
  const vertex = (point) => ({
    x: ((1 + points[2 * point] / reachX) * width - 1) / 2,
    y: ((1 - points[2 * point + 1] / reachY) * height - 1) / 2,
    value: values[point],
  });
  for (let first = 0; first < cells.length; first += 4) {
    const [a, b, c, d] = Array.from(cells.subarray(first, first + 4), vertex);
    fillTriangle(grid, a, b, d);
    fillTriangle(grid, a, d, c);
  }
  return grid;
}

function fillTriangle({ width, height, values }, a, b, c) {
  const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  const span = (axis, size) => [
    Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]) - ON_EDGE_TOLERANCE)),
    Math.min(size - 1, Math.max(a[axis], b[axis], c[axis]) + ON_EDGE_TOLERANCE),
  ];
  const [[left, right], [top, bottom]] = [span('x', width), span('y', height)];
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const toB = ((x - a.x) * (c.y - a.y) - (c.x - a.x) * (y - a.y)) / area;
      const toC = ((b.x - a.x) * (y - a.y) - (x - a.x) * (b.y - a.y)) / area;
      if (!(Math.min(toB, toC, 1 - toB - toC) >= -ON_EDGE_TOLERANCE)) continue;
      values[y * width + x] = a.value + toB * (b.value - a.value) + toC * (c.value - a.value);
    }
  }
}

/** The mean colour of a pixel's samples, as opaque as the domain covers it. */
function blend({ width, values }, column, row) {
  const sums = [0, 0, 0];
  let inside = 0;
  for (let k = 0; k < SAMPLES ** 2; k++) {
    const value =
      values[(row * SAMPLES + Math.floor(k / SAMPLES)) * width + column * SAMPLES + (k % SAMPLES)];
    if (Number.isNaN(value)) continue;
    const colour = PALETTE[Math.max(0, Math.min(BANDS - 1, Math.floor(((value + 1) / 2) * BANDS)))];
    for (let channel = 0; channel < 3; channel++) sums[channel] += colour[channel];
    inside++;
  }
  return [...sums.map((sum) => sum / (inside || 1)), (255 * inside) / SAMPLES ** 2].map(Math.round);
}
