import { add, boundary, cells, defineEquation, dot, integral, times } from '@slabwise/assembly';
import { ball, box, complement, union } from '@slabwise/geometry';
import { cartesianMesh } from '@slabwise/mesh';
import { cg, dg, march } from '@slabwise/time-schemes';
import { assist } from '@slabwise/time-schemes/internal';
import { weakGhostPenalty } from '@slabwise/ghost-penalty';
import { transport } from '@slabwise/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Discretisation } from '../../time-schemes/src/discretisation.js';
import { RunLog } from '../../time-schemes/src/run-log.js';
import { INITIAL_STATE } from '@slabwise/assembly/internal';
import { movingCircle, run, simulation } from './method-helpers.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((k) => k / 100);

/** Every cell has a form object of its own, so that no two share a table or a matrix. */
function withoutTranslates(mesh) {
  const forms = Array.from({ length: mesh.cellCount }, (_, cell) => ({ ...mesh.form(cell) }));
  return { ...mesh, form: (cell) => forms[cell] };
}

function firstSystem(parts, plain) {
  const discretisation = new Discretisation(simulation(parts), new RunLog(), { plain });
  const slab = discretisation.plan(0);
  const assembly = discretisation.assembly(
    discretisation.spaces.unknowns(slab).unknowns,
    slab.plan.stages,
    slab.step,
  );
  return {
    matrix: assembly.matrix().values,
    vector: assembly.addMemory([INITIAL_STATE], assembly.load()),
  };
}

function relativeGap(fast, plain) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(fast.length).toBe(plain.length);
  return largest(fast.map((value, k) => value - plain[k])) / largest(plain);
}

test('moments, batches and shared matrices give the system that plain tables give', () => {
  const coefficient = fc.constantFrom('2', '1 + t', '2 + x*y');
  fc.assert(
    fc.property(
      fc.constantFrom([2, 1], [2, 2], [2, 3], [3, 1]),
      fc.nat(2),
      between(0.3, 0.7),
      coefficient,
      coefficient,
      fc.boolean(),
      ([dimension, order], q, centre, mu, robin, penalised) => {
        const fill = (value) => Array(dimension).fill(value);
        const mesh = cartesianMesh({
          min: fill(0),
          max: fill(1),
          cells: dimension === 2 ? [7, 6] : [5, 4, 3],
        });
        const equation = defineEquation(({ field, grad, div, dt, formula, n, h }) => {
          const [u, v] = field('u', { initial: 'x^2 + y' });
          const [s, r] = field('s', { order: 1, initial: 'x' });
          const inside = add(
            times(dt(u), add(v, times(h, grad(v)[1]))),
            times(formula(mu), dot(grad(u), grad(v))),
            times(formula('x + y*t'), v),
          );
          return {
            residual: [
              integral(cells, inside, times(add(dt(s), div(grad(u))), r), times(grad(s)[0], v)),
              integral(
                boundary(),
                times(add(times(formula(robin), u), dot(grad(u), n), formula('x')), v),
              ),
            ],
          };
        });
        const hole = union([
          ball({ center: fill(`${centre} + t`), radius: 0.17 }),
          box({ min: fill(0.81), max: fill(2) }),
        ]);
        const parts = {
          order,
          equation,
          domain: complement(hole),
          time: { points: [0, 0.04], scheme: dg({ order: q }) },
          ...(penalised && { stabilisation: weakGhostPenalty() }),
        };
        const fast = firstSystem({ ...parts, mesh }, false);
        const plain = firstSystem({ ...parts, mesh: withoutTranslates(mesh) }, true);
        expect(relativeGap(fast.matrix, plain.matrix)).toBeLessThan(1e-10);
        expect(relativeGap(fast.vector, plain.vector)).toBeLessThan(1e-10);
      },
    ),
    { numRuns: 10 },
  );
});

/** Crews within one thread, which pass copies to each other after a delay. */
function localCrews(size) {
  let next = 0;
  const members = Array.from({ length: size }, () => ({ inbox: [], wake() {}, taken: 0 }));
  const crews = members.map((own) => ({
    size,
    claim(limit) {
      if (next >= limit) return undefined;
      own.taken++;
      return next++;
    },
    send(message) {
      for (const other of members.filter((member) => member !== own)) {
        other.inbox.push(structuredClone(message));
        setTimeout(() => other.wake());
      }
    },
    receive: () => own.inbox.splice(0),
    arrival: () =>
      new Promise((resolve) => (own.inbox.length > 0 ? resolve() : (own.wake = resolve))),
  }));
  return { crews, members };
}

async function runInCrew(parts) {
  const { crews, members } = localCrews(3);
  for (const crew of crews.slice(1)) void assist(simulation(parts), crew);
  const slabs = march(simulation(parts), { crew: crews[0] });
  const values = [];
  let error;
  try {
    for await (const slab of slabs)
      values.push(slab.value([0.1, 0.05], (slab.start + slab.end) / 2));
  } catch (caught) {
    error = caught;
  }
  expect(members.filter(({ taken }) => taken > 0).length).toBeGreaterThan(1);
  return { ...slabs.summary(), values, error };
}

test.each([dg({ order: 1 }), cg({ order: 2 })])(
  'a crew gives the very result of one thread',
  async (scheme) => {
    const parts = movingCircle(1, 1, scheme);
    const [shared, alone] = [await runInCrew(parts), await run(parts)];
    expect(shared).toMatchObject({ status: 'done', errors: alone.errors, steps: alone.steps });
    expect(shared.values.at(-1)).toBe(alone.last.value([0.1, 0.05], 0.46875));
  },
);

test('a crew goes on from the state of a lone thread', async () => {
  const parts = movingCircle(1, 1, cg({ order: 1 }));
  const alone = march(simulation(parts));
  let state;
  for await (const slab of alone) if (slab.index === 2) state = structuredClone(alone.state());
  const { errors, steps } = alone.summary();

  const { crews, members } = localCrews(3);
  const slabs = march(simulation(parts), { crew: crews[0] });
  await slabs.restore(state, steps.slice(0, 3));
  for await (const slab of slabs)
    if (slab.index === 3) for (const crew of crews.slice(1)) void assist(simulation(parts), crew);
  expect(members.filter(({ taken }) => taken > 0).length).toBeGreaterThan(1);
  expect(slabs.summary()).toMatchObject({ resumedFrom: 3, errors, steps });
});

test('a failure in any thread comes after the slabs before it', async () => {
  const { error, steps, status } = await runInCrew({
    ...movingCircle(1, 1),
    equation: transport({ diffusion: '0.3 - t' }),
  });
  expect(error).toMatchObject({ name: 'SlabwiseError', kind: 'input', path: ['diffusion'] });
  expect([status, steps.length]).toEqual(['failed', 4]);
});
