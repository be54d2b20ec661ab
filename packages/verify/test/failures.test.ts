import { aggregation } from '@slabwise/aggregation';
import { faceGhostPenalty, noStabilisation } from '@slabwise/ghost-penalty';
import { readProblem } from '@slabwise/io';
import { checkStabilisation } from '@slabwise/verify';
import { solve } from 'slabwise';
import { expect, test } from 'vitest';
import { failureOf } from './support.js';

const stretched = {
  stabilise(input) {
    const { constraints } = aggregation().stabilise(input);
    const weights = constraints.weights.map((weight) => (weight < 0 ? 1.01 * weight : weight));
    return { constraints: { ...constraints, weights } };
  },
};

test('a failure shrinks to a small problem that can be pasted and shows the fault', async () => {
  const { message, counterexample } = await failureOf(
    checkStabilisation(stretched, { only: ['patch'] }),
  );
  expect(counterexample).toMatchObject({ mesh: { cells: [4, 4] }, space: { order: 1 } });
  expect(counterexample.exact).toMatch(/^[xy](\*t)?$/);

  const pasted = readProblem(message.split('found:\n')[1].split('\n\n')[0]).value;
  const errorWith = async (stabilisation) =>
    (await solve({ ...pasted, stabilisation }).result()).errors.l2Final;
  expect(await errorWith(stretched)).toBeGreaterThan(1e-7);
  expect(await errorWith(aggregation())).toBeLessThan(1e-10);
});

test('a replay runs the shrunk case alone, and passes once the plugin is mended', async () => {
  const first = await failureOf(checkStabilisation(noStabilisation(), { seed: 12345 }));
  expect(first.message).toContain('seed: 12345');
  const again = await failureOf(checkStabilisation(noStabilisation(), first.replay));
  expect(again.message).toBe(first.message);
  expect(await checkStabilisation(faceGhostPenalty(), first.replay)).toEqual({ conditioning: 1 });
});

test("a plugin's own error is the cause", async () => {
  const cause = new TypeError('oops');
  const stabilise = () => {
    throw cause;
  };
  const failure = await failureOf(checkStabilisation({ stabilise }));
  expect(failure.verdict).toMatch(/oops/);
  expect(failure.cause).toBe(cause);
});

test.each([
  [{ only: ['pach'] }, /Did you mean "patch"/],
  [{ only: [] }, /one or more/],
  [{ dimensions: [4] }, /unknown dimension/],
  [{ effort: 0 }, /positive/],
  [{ seed: 0.5 }, /whole number/],
  [{ orders: [] }, /orders/],
])('%j is refused', (options, message) =>
  expect(checkStabilisation(aggregation(), options)).rejects.toThrow(message),
);

test('a factory is not taken for its product', () =>
  expect(checkStabilisation(aggregation)).rejects.toThrow(/not the plugin or the factory/));
