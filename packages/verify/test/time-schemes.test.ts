import { bdf, cg, dg } from '@slabwise/time-schemes';
import { checkTimeScheme } from '@slabwise/verify';
import { expect, test } from 'vitest';
import { expectFailure, expectPass, ONCE } from './support.js';

test.each([
  ['dg 1', dg({ order: 1 }), { order: 2, degree: 1 }],
  ['dg 2', dg({ order: 2 }), { order: 3, degree: 2 }],
  ['cg 1', cg({ order: 1 }), { order: 2, degree: 1 }],
  ['bdf 1', bdf({ order: 1 }), {}],
  ['bdf 2', bdf({ order: 2 }), {}],
  ['bdf 3', bdf({ order: 3 }), {}],
])('%s passes', (_, scheme, claims) =>
  expectPass(checkTimeScheme(scheme, { ...ONCE, ...claims }), 6),
);

const altered = (scheme, change) => ({
  ...scheme,
  plan(times, index) {
    const plan = scheme.plan(times, index);
    return { ...plan, ...(index >= scheme.order && change(plan, times[index], times[index + 1])) };
  },
});
const bdf2 = bdf({ order: 2 });
const withoutReach = altered(bdf2, () => ({ reach: [] }));
const evenStepsOnly = altered(bdf2, ({ stages: [stage] }, start, end) => ({
  stages: [
    {
      ...stage,
      rate: { unknowns: [1.5 / (end - start)], past: [-2 / (end - start), 0.5 / (end - start)] },
    },
  ],
}));
const staircase = altered(bdf2, () => ({ solution: () => ({ unknowns: [1] }) }));
const mostlyExplicit = altered(bdf(), ({ stages: [stage] }) => ({
  stages: [{ ...stage, value: { unknowns: [0.3], past: [0.7] } }],
}));

test.each([
  ['a missing reach', withoutReach, {}, 'plan', /reach of slab/],
  ['too little memory', { ...bdf2, memory: 1 }, {}, 'plan', /Raise the memory/],
  ['weights for even steps', evenStepsOnly, {}, 'exactness', /uneven steps/],
  ['a wrong solution within slabs', staircase, {}, 'exactness', /solution\(time\)/],
  ['a mostly explicit step', mostlyExplicit, { only: ['stability'] }, 'stability', /stiff/],
  [
    'the same on a moving domain',
    mostlyExplicit,
    { only: ['moving-stability'] },
    'moving-stability',
    /stiff/,
  ],
  ['too high a claim', bdf(), { order: 2, degree: 0, only: ['order'] }, 'order', /where 2 is due/],
])('%s fails', (_, scheme, options, property, reason) =>
  expectFailure(checkTimeScheme(scheme, { effort: 0.6, ...options }), property, reason),
);

test('a scheme for fixed domains needs no reach', () =>
  expectPass(checkTimeScheme(withoutReach, { ...ONCE, moving: false }), 4));

test('a first-order scheme whose rate is 10% off fails', async () => {
  const euler = dg({ order: 0 });
  const scaled = (stage) => ({
    ...stage,
    test: stage.test.map((weight) => (stage.rateOnly ? 1.1 * weight : weight)),
  });
  const plan = (times, index) => ({
    ...euler.plan(times, index),
    stages: euler.plan(times, index).stages.map(scaled),
  });
  await expect(
    checkTimeScheme({ ...euler, plan }, { ...ONCE, only: ['exactness'] }),
  ).rejects.toThrow(/not consistent/);
});
