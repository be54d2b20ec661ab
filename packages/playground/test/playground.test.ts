import { readProblem } from '@slabwise/io';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromFragment, toFragment } from '../src/links.js';
import { chooseMethod, methodsIn, settingsFor, spanOfFault } from '../src/problem-text.js';

test.each([
  'time: { end: 1 } # why\n',
  'time:\n  end: 1 # why\nstabilisation: weak\ntitle: T',
  'stabilisation:\n  method: bulk\n  gamma: 2\ntime:\n    scheme: cg\n    points:\n      - 0\n      - 1\n# why',
  '{"time": {}, "title": "why"}',
  'time:\n  points:\n  - 0\n  - 1\ntitle: |\n  why\n',
])('choosing methods edits the text as the settings would change the problem: %j', (text) => {
  const methods = { stabilisation: 'face', scheme: 'bdf' };
  const edited = Object.entries(methods).reduce((before, [kind, name]) => {
    const { from, to, insert } = chooseMethod(before, kind, name);
    return before.slice(0, from) + insert + before.slice(to);
  }, text);
  expect(methodsIn(edited)).toEqual(methods);
  expect(readProblem(edited).value).toEqual(readProblem(text, settingsFor(text, methods)).value);
  expect(edited).toContain('why');
});

test('a steady problem has no scheme to set, and a broken one no methods', () => {
  expect(settingsFor('title: T', { stabilisation: 'aggregation', scheme: 'cg' })).toEqual([]);
  expect(methodsIn('time: { end')).toEqual({});
});

test.each([
  [{ path: ['mesh', 'cells', 1] }, '-4'],
  [{ path: ['mesh', 'max'] }, 'mesh: { cells: [2, -4] }'],
  [{ path: ['domain'] }, 'domain:'],
  [{ line: 3 }, '  ball: 1'],
  [{ path: ['equation'] }, undefined],
])('a fault at %j is marked on %j', (place, marked) => {
  const text = 'mesh: { cells: [2, -4] }\ndomain:\n  ball: 1';
  const span = spanOfFault(text, { message: '', ...place });
  expect(span && text.slice(span.from, span.to)).toBe(marked);
});

test('a link brings back any text, and one that is cut short or too large brings nothing', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const shared = { text, rival: { stabilisation: 'face', scheme: 'cg' } };
      const fragment = toFragment(shared);
      expect(fragment).toMatch(/^#v1=[\w-]+$/);
      expect(fromFragment(fragment)).toEqual(shared);
      expect(fromFragment(fragment.slice(0, -20))).toBeUndefined();
    }),
    { numRuns: 15 },
  );
  expect(fromFragment(toFragment({ text: ' '.repeat(2 ** 21) }))).toBeUndefined();
});
