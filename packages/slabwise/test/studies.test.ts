import { cartesianMesh } from '@slabwise/mesh';
import { describe, expect, it, vi } from 'vitest';
import { condition, converge, solve } from '../src/index.js';

const box = { min: [0, 0], max: [1, 1] };
const steady = {
  let: { n: 4 },
  mesh: { ...box, cells: ['n', 4] },
  equation: { diffusion: 1 },
  exact: 'sin(2*x + y + t)',
  boundary: [{ on: 'all', dirichlet: 'exact' }],
};
const timed = { ...steady, time: { end: 1, slabs: 2 } };

describe('converge', () => {
  it('finds order p + 1 on a steady problem', async () => {
    const { levels } = await converge({ ...steady, space: { order: 2 } });
    expect(levels.map(({ h }) => h)).toEqual([1 / 4, 1 / 8, 1 / 16]);
    expect(levels[0].rates).toEqual({});
    expect(levels[2].rates).toEqual({ l2Final: expect.closeTo(3, 0.7) });
  });

  it('doubles cells and slabs', async () => {
    const { levels } = await converge(timed, { levels: 2 });
    const finer = { ...timed, mesh: { ...box, cells: [8, 8] }, time: { end: 1, slabs: 4 } };
    expect(levels[1].errors).toEqual((await solve(finer).result()).errors);
  });

  it('halves the steps between given times', async () => {
    const onLevel = vi.fn();
    await converge({ ...steady, time: { points: [0, '1/4', 1] } }, { levels: 2, onLevel });
    expect(onLevel.mock.lastCall[1].steps.map(({ t }) => t)).toEqual([0.125, 0.25, 0.625, 1]);
  });

  it('gives null, not NaN, for the rate of no error', async () => {
    const { levels } = await converge({ ...steady, exact: 0 }, { levels: 2 });
    expect(levels[1].rates).toEqual({ l2Final: null });
  });

  it.each([
    [{ exact: undefined, boundary: [] }, {}, /^exact: this key is missing/],
    [{ report: { errors: ['dg'] } }, {}, /^report.errors: this leaves no error/],
    [{ mesh: cartesianMesh({ ...box, cells: [4, 4] }) }, {}, /^mesh: a mesh given as a value/],
    [{}, { levels: 0 }, /^levels must be a whole number/],
    [{}, { levels: 12, memoryLimit: 1e6 }, /^mesh.cells: .* no more levels than \d/],
    [{ time: { end: 1, slabs: 60_000 } }, {}, /^time.slabs: .* no more levels than 1/],
  ])('refuses case %# before it solves a level', async (change, options, message) => {
    const onLevel = vi.fn();
    await expect(converge({ ...steady, ...change }, { ...options, onLevel })).rejects.toMatchObject(
      {
        kind: 'input',
        message: expect.stringMatching(message),
      },
    );
    expect(onLevel).not.toHaveBeenCalled();
  });
});

describe('condition', () => {
  it('is exact for one cell: 3 for each axis of the mass matrix, and no inverse of A', () => {
    const cell = { mesh: { ...box, cells: [1, 1] }, equation: { diffusion: 1 }, initial: 0 };
    expect(condition({ ...cell, time: { end: 1, slabs: 1 } })).toEqual({
      mass: expect.closeTo(27, 10),
      stiffness: null,
    });
  });

  it('names the key at fault', () => {
    const problem = { ...timed, equation: { diffusion: '1 + sqrt(x - 0.5)', source: 0 } };
    expect(() => condition(problem)).toThrow(/^equation.diffusion/);
  });
});
