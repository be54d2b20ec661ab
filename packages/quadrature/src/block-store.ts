const BYTES = 8;
const SHORTEST_BLOCK = 1 << 10;
const LONGEST_BLOCK = 1 << 13;

/** Room for many small arrays in shared blocks, since a buffer costs more to make than to fill. */
export class BlockStore {
  /** The block that the last `take` gave room in. */
  block = new Float64Array(0);
  buffer = this.block.buffer;
  private used = 0;

  /** Gives where the room starts. */
  take(length: number): number {
    if (this.used + length > this.block.length) this.startBlock(length);
    this.used += length;
    return this.used - length;
  }

  view(start: number, length: number): Float64Array {
    return new Float64Array(this.buffer, BYTES * start, length);
  }

  private startBlock(length: number): void {
    const usual = Math.min(LONGEST_BLOCK, Math.max(SHORTEST_BLOCK, 2 * this.block.length));
    this.block = new Float64Array(Math.max(usual, length));
    this.buffer = this.block.buffer;
    this.used = 0;
  }
}
