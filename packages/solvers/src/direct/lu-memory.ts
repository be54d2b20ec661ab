import type { LinearSystem } from '@slabwise/core';
import { SolverArena, SparseLu } from '@slabwise/sparse/internal';

/** The memory of one LU at a time. It keeps the last ordering, for the same pattern again. */
export class LuMemory {
  readonly arena = new SolverArena();
  private last: { readonly lu: SparseLu; readonly top: number } | undefined;

  /** Frees the last factors. */
  orderingFor({ matrix, positions }: LinearSystem): SparseLu {
    const { arena, last } = this;
    if (last?.lu.isFor(matrix, positions)) {
      arena.freeFrom(last.top);
      last.lu.forgetFactors();
      return last.lu;
    }
    this.last = undefined;
    arena.reset();
    const lu = SparseLu.from(arena, matrix, positions);
    this.last = { lu, top: arena.allocate(0) };
    return lu;
  }
}
