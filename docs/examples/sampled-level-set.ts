import assert from 'node:assert/strict';
import { sampledLevelSet } from '@slabwise/geometry';
import { solve } from 'slabwise';

// Nine grey images of a drop that drifts and stretches, as a camera or another solver gives them.
const pixels = 48;
const times = Array.from({ length: 9 }, (_, frame) => frame / 8);
const images = times.map((t) =>
  Uint8Array.from({ length: pixels * pixels }, (_, pixel) => {
    const x = (pixel % pixels) / (pixels - 1);
    const y = Math.floor(pixel / pixels) / (pixels - 1);
    const radius = Math.hypot((x - 0.4 - 0.15 * t) / (1 + t / 2), (y - 0.5) * (1 + t / 2));
    return 128 + 127 * Math.tanh(10 * (0.25 - radius));
  }),
);

const drop = sampledLevelSet({
  min: [0, 0],
  max: [1, 1],
  counts: [pixels, pixels],
  times,
  // Negative inside, where the image is bright.
  values: images.map((image) => Float32Array.from(image, (grey) => 127.5 - grey)),
  name: 'rim',
});

const { steps } = await solve({
  mesh: { min: [0, 0], max: [1, 1], cells: [32, 32] },
  time: { end: 1, slabs: 8 },
  domain: drop,
  equation: { diffusion: 0.01 },
  initial: 1,
  boundary: [{ on: 'rim', dirichlet: 0 }],
  report: { integrals: { mass: 'u' } },
}).result();

for (const { t, volume, integrals } of steps) {
  console.log(t, integrals.mass);
  assert(Math.abs(volume - Math.PI / 16) < 1e-3, 'the drop keeps its area');
}
