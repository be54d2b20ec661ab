import { boundary, cells, defineEquation, integral, times } from '@slabwise/assembly';
import { transport } from '@slabwise/equations';
import { discontinuousSpace } from '@slabwise/fe-spaces';
import { ball, box, union } from '@slabwise/geometry';
import { dg, march } from '@slabwise/time-schemes';
import { describe, expect, test } from 'vitest';
import { evenTimes, run, simulation, unitSquare } from './method-helpers.js';

const disc = ball({ center: [0.5, 0.5], radius: 0.4 });

describe('doubts and failures', () => {
  const onDisc = (options, rest = {}) =>
    run({
      mesh: unitSquare(10),
      domain: disc,
      equation: transport({ diffusion: 1, ...options }),
      ...rest,
    });
  const time = { points: [0, 0.1], scheme: dg() };

  test('a part with no Dirichlet data is singular, and is located', async () => {
    const domain = union([
      ball({ center: [0.25, 0.5], radius: 0.2, name: 'left' }),
      ball({ center: [0.75, 0.5], radius: 0.2 }),
    ]);
    const error = await onDisc({ boundary: [{ on: 'left', dirichlet: 1 }] }, { domain }).catch(
      (caught) => caught,
    );
    expect(error).toMatchObject({ code: 'singular', message: expect.stringMatching(/Dirichlet/) });
    expect(error.point[0]).toBeGreaterThan(0.5);
  });

  test('bad coefficients are located', async () => {
    await expect(onDisc({ diffusion: 'x - 0.5', reaction: 1 })).rejects.toMatchObject({
      kind: 'input',
      path: ['diffusion'],
    });
    await expect(onDisc({ source: 'sqrt(x - 0.5)', reaction: 1 })).rejects.toMatchObject({
      code: 'not-finite',
    });
    await expect(
      onDisc(
        { source: '1/hypot(x - 0.5, y - 0.5)', reaction: 1 },
        { order: 2, mesh: unitSquare(1), domain: undefined },
      ),
    ).rejects.toMatchObject({ code: 'not-finite' });
  });

  test('a part with no whole cell says where and when', async () => {
    await expect(
      onDisc({}, { time, domain: ball({ center: [0.25, 0.75], radius: 0.02 }) }),
    ).rejects.toThrow(/t = 0 and 0.1.*\(0.25, 0.75\).*more cells/);
  });

  test('inflow through a flux boundary, and long aggregates, give warnings', async () => {
    expect((await onDisc({ velocity: [1, 0] }, { time })).warnings).toEqual([
      expect.stringMatching(/flow enters/),
    ]);
    const fast = {
      time,
      mesh: unitSquare(30),
      domain: box({ min: [0, 0], max: ['0.3 + 4*t', 1] }),
    };
    expect((await onDisc({ boundary: [{ on: 'all', dirichlet: 0 }] }, fast)).warnings).toEqual([
      expect.stringMatching(/12 cells.*more slabs/),
    ]);
  });

  test('an abort stops the march and keeps its steps', async () => {
    const controller = new AbortController();
    const slabs = march(
      simulation({
        mesh: unitSquare(3),
        time: { points: evenTimes(1, 9), scheme: dg() },
        equation: transport({ diffusion: 1 }),
      }),
      controller,
    );
    const consume = async () => {
      for await (const slab of slabs) if (slab.index === 1) controller.abort();
    };
    await expect(consume()).rejects.toThrow(/abort/);
    expect(slabs.summary()).toMatchObject({ status: 'interrupted', steps: { length: 2 } });
  });
});

test("a discontinuous space takes each side's own diffusion where it jumps on a face", async () => {
  const { last } = await run({
    mesh: unitSquare(4),
    space: discontinuousSpace(),
    equation: transport({
      diffusion: 'x < 0.5 ? 1 : 1000',
      boundary: [
        { on: 'xmin', dirichlet: 0 },
        { on: 'xmax', dirichlet: 1 },
      ],
    }),
  });
  expect(last.value([0.2, 0.4])).toBeCloseTo(0.4 / 1.001, 9);
});

test('a form that would silently lose a term is refused, or warned of', async () => {
  const withTerm = (term, rest = {}) =>
    run({
      mesh: unitSquare(6),
      domain: ball({ center: [0.5, 0.5], radius: 0.4, name: 'rim' }),
      equation: defineEquation(({ field, n }) => {
        const [u, v] = field('u');
        return { residual: [integral(cells, times(u, v)), term(v, n, u)] };
      }),
      ...rest,
    });
  await expect(withTerm((v) => integral(boundary('rimm'), v))).rejects.toThrow(
    /"rimm". Did you mean "rim"/,
  );
  await expect(withTerm((v, n) => integral(cells, times(n[0], v)))).rejects.toThrow(
    /only on a boundary/,
  );
  await expect(withTerm((v, _, u) => integral(cells, u * v))).rejects.toThrow(/Use times/);
  await expect(
    withTerm((v) => integral(cells, v), { space: discontinuousSpace() }),
  ).rejects.toThrow(/over faces/);
  expect((await withTerm((v) => integral(boundary('xmin'), v))).warnings).toEqual([
    expect.stringMatching(/xmin had no effect.*all, rim/),
  ]);
  expect((await withTerm((v) => integral(boundary('rim'), v))).warnings).toEqual([]);
  expect(
    (
      await run({
        mesh: unitSquare(2),
        equation: transport({ diffusion: 1, reaction: 1, initial: 1 }),
      })
    ).warnings,
  ).toEqual([expect.stringMatching(/^initial has no effect/)]);
});
