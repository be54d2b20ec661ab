import { expect, test } from 'vitest';
import { transport } from '@slabwise/equations';
import { faceGhostPenalty } from '@slabwise/ghost-penalty';
import { smearsSolver } from '@slabwise/solvers';
import { cg, dg } from '@slabwise/time-schemes';
import { allExact, run } from './method-helpers.js';
import { besideDirect, exact, heatInBall } from './solver-helpers.js';

const solver = smearsSolver();
const heat = (options) => transport({ diffusion: 1, exact, boundary: allExact, ...options });

test.each([
  ['a coarse mesh', {}],
  ['a fine mesh', { cells: 64 }],
  ['a long step', { end: 10 }],
  ['a short step', { end: 1e-6 }],
  ['q = 0', { scheme: dg({ order: 0 }) }],
  ['q = 5', { scheme: dg({ order: 5 }) }],
  ['p = 3', { order: 3 }],
  ['a sliver', { radius: 0.4275 + 1e-10 }],
  ['a ghost penalty', { stabilisation: faceGhostPenalty() }],
  ['flux conditions alone', { equation: heat({ boundary: [] }) }],
  ['flux conditions and a long step', { equation: heat({ boundary: [] }), end: 10 }],
  ['diffusion that varies in space', { equation: heat({ diffusion: '1 + 100*x*x' }) }],
])('with %s it agrees with the LU in a bounded number of iterations', async (_, options) => {
  const parts = heatInBall({ cells: 16, slabs: 2, scheme: dg({ order: 2 }), ...options });
  const { iterations, distance } = await besideDirect(solver, parts);
  // A condition number of 4 gains a factor of 3 in each iteration.
  expect(iterations).toBeGreaterThan(0);
  expect(iterations).toBeLessThanOrEqual(24);
  expect(distance).toBeLessThan(1e-7);
});

test.each([
  [/fixed domain/, { speed: 1 }],
  [/steady/, { time: undefined }],
  [/dg scheme/, { scheme: cg({ order: 2 }) }],
  [/no velocity/, { equation: heat({ velocity: [1, 0] }) }],
  [/do not change in time/, { equation: heat({ diffusion: '1 + t' }) }],
])('it refuses with %s', async (words, options) => {
  await expect(
    run({ ...heatInBall({ cells: 12, slabs: 2, ...options }), solver }),
  ).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(words),
  });
});
