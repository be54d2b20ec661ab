import type { Links } from '@slabwise/core';

/** Collects links in typed arrays, which grow if they must. */
export class LinkList {
  private count = 0;
  private piece: Int32Array;
  private face: Uint8Array;
  private neighbour: Int32Array;

  constructor(capacity: number) {
    this.piece = new Int32Array(capacity);
    this.face = new Uint8Array(capacity);
    this.neighbour = new Int32Array(capacity);
  }

  add(piece: number, face: number, neighbour: number): void {
    if (this.count === this.piece.length) this.grow();
    this.piece[this.count] = piece;
    this.face[this.count] = face;
    this.neighbour[this.count++] = neighbour;
  }

  toLinks(): Links {
    const { count } = this;
    return {
      count,
      piece: this.piece.subarray(0, count),
      face: this.face.subarray(0, count),
      neighbour: this.neighbour.subarray(0, count),
    };
  }

  private grow(): void {
    const longer = new LinkList(2 * this.count + 1);
    longer.piece.set(this.piece);
    longer.face.set(this.face);
    longer.neighbour.set(this.neighbour);
    ({ piece: this.piece, face: this.face, neighbour: this.neighbour } = longer);
  }
}
