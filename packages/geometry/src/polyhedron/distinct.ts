/** Numbers the distinct tuples in a flat list, in the order in which they first appear. */
export function numberDistinct(
  tuples: Int32Array,
  width: number,
): { tupleToId: Int32Array; idToFirst: number[] } {
  const count = tuples.length / width;
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const mask = slots.length - 1;
  const tupleToId = new Int32Array(count);
  const idToFirst: number[] = [];
  const differ = (a: number, b: number): boolean => {
    for (let k = 0; k < width; k++)
      if (tuples[a * width + k] !== tuples[b * width + k]) return true;
    return false;
  };
  for (let tuple = 0; tuple < count; tuple++) {
    let hash = 0;
    for (let k = 0; k < width; k++) {
      hash = Math.imul(hash ^ tuples[tuple * width + k], 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (slots[slot] >= 0 && differ(idToFirst[slots[slot]], tuple)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = idToFirst.push(tuple) - 1;
    tupleToId[tuple] = slots[slot];
  }
  return { tupleToId, idToFirst };
}
