import { createDenseArena, type DenseArena } from '@slabwise/sparse';

/** A dense arena that is replaced, with its contents lost, when a larger one is needed. */
export class Scratch {
  private arena: DenseArena | undefined;

  reserve(length: number): DenseArena {
    if (!this.arena || this.arena.values.length < length) this.arena = createDenseArena(2 * length);
    return this.arena;
  }
}
