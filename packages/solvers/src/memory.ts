import type { SystemSize } from '@slabwise/core';

/** Each solver works in one WebAssembly memory. */
const ADDRESS_SPACE = 2 ** 32;

/** The factors and the stack of fronts under nested dissection: n log n entries in 2D, and n^(4/3) in 3D. */
export function directBytes({
  dimension,
  nodeCount,
  blockSize,
  matrixBytes,
  components = [1],
}: SystemSize): number {
  const width = Math.max(...components);
  const places = nodeCount / width;
  const blocks =
    width ** 2 * (dimension === 2 ? 7 * places * Math.log2(places + 1) : 18 * places ** (4 / 3));
  return addressable(matrixBytes + 8 * blocks * blockSize ** 2);
}

/** The matrices in both precisions, the LU of the strip along the cut, and some dozens of vectors. */
export function multigridBytes({ nodeCount, blockSize, matrixBytes }: SystemSize): number {
  return addressable(1.8 * matrixBytes + 8 * 30 * nodeCount * blockSize);
}

function addressable(bytes: number): number {
  return bytes < ADDRESS_SPACE ? bytes : Infinity;
}
