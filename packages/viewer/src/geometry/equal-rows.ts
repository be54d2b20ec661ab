/** For each row of a table, the first row that equals it. */
export function firstEqualRows(table: Int32Array, width: number): Int32Array {
  const count = table.length / width;
  const bits = Math.ceil(Math.log2(2 * count + 2));
  const slots = new Int32Array(2 ** bits).fill(-1);
  const rowToFirst = new Int32Array(count);
  const same = (a: number, b: number): boolean => {
    for (let k = 0; k < width; k++) if (table[a * width + k] !== table[b * width + k]) return false;
    return true;
  };
  for (let row = 0; row < count; row++) {
    let hash = 0;
    for (let k = 0; k < width; k++)
      hash = Math.imul((hash >>> 15) ^ hash ^ table[row * width + k], 0x9e3779b1);
    let at = hash >>> (32 - bits);
    while (slots[at] >= 0 && !same(slots[at], row)) at = (at + 1) & (slots.length - 1);
    if (slots[at] < 0) slots[at] = row;
    rowToFirst[row] = slots[at];
  }
  return rowToFirst;
}
