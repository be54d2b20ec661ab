import type { Front, FrontalArena } from '@slabwise/sparse';

/** A front whose Schur complement has yet to reach its parent. */
export interface Pending {
  /** Its number in the analysis. */
  readonly index: number;
  readonly front: Front;
  /** Where its matrix lies, from the stack's base. */
  readonly offset: number;
}

/**
 * The matrices of pending fronts. Even and odd depths of the tree each have a stack, so that a
 * parent never lies above its children, and no complement has to be moved down.
 */
export class FrontStack {
  readonly pending: Pending[] = [];
  base: number;
  private top = 0;

  constructor(
    private readonly arena: FrontalArena,
    private capacity: number,
  ) {
    this.base = arena.allocate(capacity);
  }

  /** Returns where the front's matrix lies in the arena. */
  push(index: number, front: Front): number {
    const offset = this.top;
    this.top += front.stride * front.stride;
    if (this.top > this.capacity) {
      // Delayed pivots have made the fronts larger than planned.
      this.capacity = Math.ceil(1.25 * this.top);
      const base = this.arena.allocate(this.capacity);
      this.arena.values.copyWithin(base, this.base, this.base + offset);
      this.base = base;
    }
    this.pending.push({ index, front, offset });
    return this.base + offset;
  }

  pop(): Pending {
    const last = this.pending.pop()!;
    this.top = last.offset;
    return last;
  }
}
