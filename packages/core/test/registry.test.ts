import { describe, expect, it } from 'vitest';
import { createRegistry, definePlugin, inputError, isSlabwiseError } from '@slabwise/core';

const entry = { summary: 'Changes nothing', create: () => ({ stabilise: () => ({}) }) };
const patch = definePlugin({ name: 'patch', stabilisations: { patch: entry } });
const face = definePlugin({ name: 'face', stabilisations: { face: { ...entry } } });

describe('createRegistry', () => {
  it('finds the entries of every plugin, by kind', () => {
    const registry = createRegistry([patch, face]);
    expect(registry.names('stabilisations')).toEqual(['patch', 'face']);
    expect(registry.names('solvers')).toEqual([]);
    expect(registry.find('stabilisations', 'patch')).toBe(entry);
  });

  it('takes one plugin twice, but not one name from two', () => {
    expect(createRegistry([patch, patch]).names('stabilisations')).toEqual(['patch']);
    expect(() => createRegistry([patch, { ...patch, name: 'rival' }])).toThrow(
      /"patch" and "rival" both/,
    );
  });

  it.each(['pacth', 'constructor', '__proto__'])('lists the known names for %s', (name) => {
    expect(() => createRegistry([patch, face]).find('stabilisations', name, ['a'])).toThrow(
      expect.objectContaining({
        kind: 'input',
        path: ['a'],
        message: expect.stringContaining('patch, face'),
      }),
    );
  });

  it.each([
    [null, /object with a name/],
    [{ name: 'a', solver: {} }, /Did you mean "solvers"/],
    [{ name: 'a', solvers: { lu: {} } }, /solvers.lu a create function/],
  ])('refuses the malformed plugin %j', (plugin, message) => {
    expect(() => createRegistry([plugin as never])).toThrow(message);
  });
});

it('recognises an error by its fields, as a second copy of the package would make it', () => {
  expect(isSlabwiseError({ ...inputError('wrong') })).toBe(true);
  expect([new Error('other'), null, 'text'].some(isSlabwiseError)).toBe(false);
});
