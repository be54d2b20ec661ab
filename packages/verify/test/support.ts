import { expect } from 'vitest';
import { isCheckFailure } from '@slabwise/verify';

/** A third of the usual cases. `SEED=n` tries others. */
export const QUICK = { effort: 0.3 };
/** One case for each property and kind of mesh. */
export const ONCE = { effort: 0.01 };

/** The failure that a check must end in. */
export async function failureOf(check) {
  const outcome = await check.catch((error) => error);
  expect(
    isCheckFailure(outcome),
    `expected a CheckFailure, got ${outcome?.stack ?? JSON.stringify(outcome)}`,
  ).toBe(true);
  return outcome;
}

export async function expectFailure(check, property, reason) {
  expect(await failureOf(check)).toMatchObject({
    property,
    verdict: expect.stringMatching(reason),
  });
}

export async function expectPass(check, propertyCount) {
  const counts = Object.values(await check);
  expect(counts.filter((count) => count > 0)).toHaveLength(propertyCount);
}
