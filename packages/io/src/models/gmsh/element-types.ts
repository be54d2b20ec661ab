export interface ElementType {
  readonly name: string;
  readonly dimension: number;
  readonly nodes: number;
  readonly order: number;
}

type Family = readonly [
  name: string,
  dimension: number,
  /** Gmsh's type number and the count of nodes, for orders 1, 2, ... */
  byOrder: readonly (readonly [type: number, nodes: number])[],
  /** The same for elements without inner nodes, for orders 2, 3, ... */
  incomplete?: readonly (readonly [type: number, nodes: number])[],
];

// prettier-ignore
const FAMILIES: readonly Family[] = [
  ['points', 0, [[15, 1]]],
  ['lines', 1, [[1, 2], [8, 3], [26, 4], [27, 5], [28, 6]]],
  ['triangles', 2, [[2, 3], [9, 6], [21, 10], [23, 15], [25, 21]], [[9, 6], [20, 9], [22, 12], [24, 15]]],
  ['quadrangles (quadrilaterals)', 2, [[3, 4], [10, 9], [36, 16], [37, 25], [38, 36]], [[16, 8]]],
  ['tetrahedra', 3, [[4, 4], [11, 10], [29, 20], [30, 35], [31, 56]]],
  ['hexahedra', 3, [[5, 8], [12, 27], [92, 64], [93, 125]], [[17, 20]]],
  ['prisms', 3, [[6, 6], [13, 18]], [[18, 15]]],
  ['pyramids', 3, [[7, 5], [14, 14]], [[19, 13]]],
];

export function elementType(number: number): ElementType | undefined {
  for (const [name, dimension, byOrder, incomplete = []] of FAMILIES) {
    for (const [list, lowest] of [[byOrder, 1] as const, [incomplete, 2] as const]) {
      const index = list.findIndex(([type]) => type === number);
      if (index >= 0) return { name, dimension, nodes: list[index][1], order: lowest + index };
    }
  }
  return undefined;
}

export function isSimplex({ nodes, dimension }: ElementType): boolean {
  return nodes === dimension + 1;
}

/** `6-node second-order triangles of Gmsh type 9` */
export function describeType(number: number): string {
  const { name, nodes, order } = elementType(number)!;
  const rank = ['', 'second-order ', 'third-order '][order - 1] ?? `order-${order} `;
  return `${nodes}-node ${rank}${name} of Gmsh type ${number}`;
}

export const ELEMENT_CURE =
  'Only first-order triangles and tetrahedra can be used: mesh with -order 1, and without Recombine.';
