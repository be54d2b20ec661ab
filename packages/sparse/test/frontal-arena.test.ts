import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrontalArena } from '@slabwise/sparse';

function openFront(arena, summed, rest, entry) {
  const front = arena.createFront(summed, rest);
  const matrix = arena.allocate(arena.matrixLength(summed, rest));
  arena.clear(front, matrix);
  const at = (i, j) => matrix + (front.first + i) * front.stride + front.first + j;
  for (let i = 0; i < summed + rest; i++) {
    arena.integers[front.rows + front.first + i] = i;
    arena.integers[front.columns + front.first + i] = i;
    for (let j = 0; j < summed + rest; j++) arena.values[at(i, j)] = entry(i, j);
  }
  return { front, matrix, at };
}

test('elimination leaves the Schur complement that plain loops give for the same pivots', () => {
  const arena = new FrontalArena();
  const sizes = [fc.integer({ min: 1, max: 150 }), fc.nat(40)];
  let delays = 0;
  fc.assert(
    fc.property(...sizes, fc.constantFrom(1, 50), fc.nat(1e6), (summed, rest, weight, seed) => {
      arena.values.fill(NaN);
      arena.reset();
      const size = summed + rest;
      const entry = (i, j) =>
        ((1e4 * Math.sin(seed + i * size + j)) % 1) * (i % 5 === 0 && j >= summed ? weight : 1);
      const { front, matrix, at } = openFront(arena, summed, rest, entry);
      expect(arena.eliminate(front, matrix, arena.allocate(size))).toBe(-1);
      const [rows, columns] = [front.rows, front.columns].map((offset) => [
        ...arena.integers.subarray(offset + front.first, offset + front.end),
      ]);
      const plain = rows.map((i) => columns.map((j) => entry(i, j)));
      const taken = front.pivotEnd - front.first;
      delays += summed - taken;
      for (let p = 0; p < taken; p++) {
        expect(Math.max(rows[p], columns[p])).toBeLessThan(summed);
        const largest = Math.max(...plain[p].slice(p).map(Math.abs));
        expect(Math.abs(plain[p][p])).toBeGreaterThan(0.00999 * largest);
        for (let i = p + 1; i < size; i++) {
          const multiplier = plain[i][p] / plain[p][p];
          for (let j = p; j < size; j++) plain[i][j] -= multiplier * plain[p][j];
        }
      }
      let [error, scale] = [0, 1];
      for (let i = taken; i < size; i++) {
        for (let j = taken; j < size; j++) {
          error = Math.max(error, Math.abs(arena.values[at(i, j)] - plain[i][j]));
          scale = Math.max(scale, Math.abs(plain[i][j]));
        }
      }
      expect(error).toBeLessThan(1e-7 * scale);
    }),
    { examples: [[141, 30, 1, 0]] },
  );
  expect(delays).toBeGreaterThan(0);
});

test('extend-add matches plain loops', () => {
  const arena = new FrontalArena();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 11 }))), (steps) => {
      arena.reset();
      const targets = [];
      const runs = steps.flatMap(([gap, length]) => {
        const start = (targets.at(-1) ?? -1) + 1 + gap;
        targets.push(...Array.from({ length }, (_, i) => start + i));
        return [start, length];
      });
      const child = openFront(arena, 0, targets.length, (i, j) => 1000 * i + j);
      const parent = openFront(arena, 0, (targets.at(-1) ?? 0) + 2, (i, j) => i - j);
      const offset = arena.allocateIntegers(runs.length);
      arena.integers.set(runs, offset);
      const expected = arena.values.slice();
      targets.forEach((row, i) =>
        targets.forEach((column, j) => (expected[parent.at(row, column)] += 1000 * i + j)),
      );
      arena.extendAdd(parent.front, parent.matrix, child.front, child.matrix, offset, steps.length);
      expect(arena.values.findIndex((value, i) => !Object.is(value, expected[i]))).toBe(-1);
    }),
  );
});

test('more than 4 GB is a clear error', () => {
  expect(() => new FrontalArena().allocate(5 * 2 ** 27)).toThrow(/at least 5.0 GB.*only 4 GB/);
});
