import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatPath, formatPoint, unknownName } from '@slabwise/core';

const KNOWN = ['diffusion', 'velocity', 'reaction', 'source'];

it('suggests the right name after any one slip', () => {
  fc.assert(
    fc.property(fc.constantFrom(...KNOWN), fc.nat(), (name, position) => {
      const i = position % (name.length - 1);
      const [before, after] = [name.slice(0, i), name.slice(i + 2)];
      for (const slip of [
        name[i + 1],
        name[i + 1] + name[i],
        `q${name[i + 1]}`,
        `${name[i]}q${name[i + 1]}`,
      ]) {
        expect(unknownName('key', before + slip + after, KNOWN)).toContain(
          `Did you mean "${name}"`,
        );
      }
    }),
  );
});

it('makes no guess at an unrelated name, and cuts a long one short', () => {
  expect(unknownName('key', 'banana', ['mesh'])).toBe('unknown key "banana". Known: mesh.');
  expect(unknownName('key', 'a'.repeat(1e6), KNOWN).length).toBeLessThan(200);
});

it('formats paths and points', () => {
  expect(formatPath(['boundary', 0, 'on'])).toBe('boundary[0].on');
  expect(formatPoint([0.1 + 0.2, 1 / 3])).toBe('(0.3, 0.333333)');
});
