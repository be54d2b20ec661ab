import type { Simplices } from './simplices.js';

/** The faces of all cells, found by their vertices. A side is `cell * width + face`. */
export class FaceTable {
  /** The same face as the neighbour sees it, or -1 at a wall. */
  readonly sideToOpposite: Int32Array;
  /** Open addressing: the first side that was seen of each face. */
  private readonly slots: Int32Array;

  constructor(private readonly simplices: Simplices) {
    const { cellToVertices, width, dimension } = simplices;
    const opposites = (this.sideToOpposite = new Int32Array(cellToVertices.length).fill(-1));
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * opposites.length))).fill(-1);
    const vertices = new Int32Array(dimension);
    for (let side = 0; side < opposites.length; side++) {
      for (let k = 0; k < dimension; k++) vertices[k] = this.vertex(side, k);
      const slot = this.slotOf(vertices);
      const first = this.slots[slot];
      if (first < 0) {
        this.slots[slot] = side;
      } else if (opposites[first] < 0) {
        opposites[first] = side;
        opposites[side] = first;
      } else {
        const message = 'belongs to more than two cells. Remove the cells that overlap there.';
        throw simplices.fault(Math.floor(side / width), side % width, message);
      }
    }
  }

  /** A side with these vertices, which ascend, or -1. */
  find(vertices: Int32Array): number {
    return this.slots[this.slotOf(vertices)];
  }

  private vertex(side: number, index: number): number {
    const face = side % this.simplices.width;
    return this.simplices.cellToVertices[side - face + (index < face ? index : index + 1)];
  }

  private slotOf(vertices: Int32Array): number {
    const mask = this.slots.length - 1;
    let hash = 0;
    for (const vertex of vertices) hash = Math.imul(hash ^ (hash >>> 15) ^ vertex, 0x2c1b3c6d);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const side = this.slots[slot];
      if (side < 0) return slot;
      let same = 0;
      while (same < vertices.length && this.vertex(side, same) === vertices[same]) same++;
      if (same === vertices.length) return slot;
    }
  }
}
