// Files that format 1 wrote must open for good. If one of these fails, mend the code, not the files.
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readProblemFile, saveRun, solve } from 'slabwise/node';

const FIXTURES = fileURLToPath(new URL('fixtures/format-1', import.meta.url));
const problemWith = async (...settings) =>
  (await readProblemFile(join(FIXTURES, 'problem.yaml'), settings)).value;

/** A result to match: every key must still be there, and what does not depend on the methods must agree. */
function resultLike(text) {
  return JSON.parse(text, (key, value) => {
    if (key === 'seconds') return { total: expect.any(Number) };
    if (key === 'statistics') return {};
    if (typeof value !== 'number') return value;
    const mayVary = /^(?:unknowns|unknownsMax|iterations|resumedFrom)$/.test(key);
    return mayVary ? expect.any(Number) : expect.closeTo(value, 9);
  });
}
const stored = resultLike(readFileSync(join(FIXTURES, 'result.json'), 'utf8'));

async function resume(problem) {
  const directory = mkdtempSync(join(tmpdir(), 'slabwise-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  cpSync(join(FIXTURES, 'interrupted'), directory, { recursive: true });
  const onStart = vi.fn();
  await saveRun(solve(problem), directory, { resume: true, onStart });
  expect(onStart).toHaveBeenCalledWith(expect.any(Number), []);
  const read = (name) => readFileSync(join(directory, name), 'utf8');
  const result = JSON.parse(read('result.json'));
  expect(read('solution.pvd').match(/<DataSet/g)).toHaveLength(result.steps.length);
  expect(read('history.csv').trim().split('\n')).toHaveLength(result.steps.length + 1);
  return result;
}

it('its problem file gives its result', async () => {
  const result = await solve(await problemWith()).result();
  expect(result).toMatchObject(stored);
  expect(result.steps.at(-1).probes.left).toBeCloseTo(1 + 0.3 + 0.2 * 0.75, 11);
});

it('its checkpoint resumes to that result', async () => {
  expect(await resume(await problemWith())).toMatchObject({ ...stored, resumedFrom: 5 });
});

it('its checkpoint extends to a later end', async () => {
  const longer = await problemWith('time.end=1', 'time.slabs=8');
  const whole = resultLike(JSON.stringify(await solve(longer).result()));
  expect(await resume(longer)).toMatchObject({ ...whole, resumedFrom: 4 });
});
