import type { Links } from '@slabwise/core';

/** Adds links to some, in the spare room of their arrays. These grow if they must. */
export class LinkList {
  private count: number;
  private piece: Int32Array;
  private face: Uint8Array;
  private neighbour: Int32Array;

  constructor({ count, piece, face, neighbour }: Links) {
    this.count = count;
    this.piece = piece;
    this.face = face;
    this.neighbour = neighbour;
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
    const capacity = 2 * this.count + 1;
    const { piece, face, neighbour } = this;
    (this.piece = new Int32Array(capacity)).set(piece);
    (this.face = new Uint8Array(capacity)).set(face);
    (this.neighbour = new Int32Array(capacity)).set(neighbour);
  }
}
