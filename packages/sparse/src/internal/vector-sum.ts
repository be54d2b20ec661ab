import type { Constraints } from '@slabwise/core';
import { AssemblyArena, type NodeGroups } from './assembly-arena.js';

/** Sums local vectors on groups of DOFs into some spatial terms, and combines those on the free values. */
export class VectorSum extends AssemblyArena {
  private dofCount = 0;
  private nodeCount = 0;
  // Offsets.
  private terms = 0;
  private locals = 0;
  private items = 0;

  /** `room` is the most numbers that one call to `add` passes. */
  start(constraints: Constraints, groups: NodeGroups, termCount: number, room: number): void {
    this.startSlab(constraints, groups);
    this.dofCount = constraints.starts.length - 1;
    this.nodeCount = constraints.freeToDof.length;
    this.locals = this.allocate(room);
    this.items = this.allocateIntegers(room);
    this.terms = this.allocate(termCount * this.dofCount);
    this.values.fill(0, this.terms, this.terms + termCount * this.dofCount);
  }

  /** `locals` is [DOF of the group][group], for the groups `first` plus each of the `items`. */
  add(term: number, locals: Float64Array, items: Int32Array, first: number): void {
    this.values.set(locals, this.locals);
    this.integers.set(items, this.items);
    this.kernels.addLocalVectors(
      this.terms + term * this.dofCount,
      this.locals,
      this.items,
      items.length,
      first,
    );
  }

  /** A term's entry for each DOF. It lasts until something allocates. */
  term(term: number): Float64Array {
    return this.values.subarray(
      this.terms + term * this.dofCount,
      this.terms + (term + 1) * this.dofCount,
    );
  }

  /** P^T times the sum of the terms' Kronecker products with their weights in time, plus `base`. */
  finish(
    termToWeights: readonly (readonly number[])[],
    blockSize: number,
    base?: Float64Array,
  ): Float64Array {
    const length = this.nodeCount * blockSize;
    const [weights, out] = [this.store(termToWeights.flat()), this.allocate(length)];
    if (base) this.values.set(base, out);
    else this.values.fill(0, out, out + length);
    this.kernels.restrictInTime(out, this.terms, termToWeights.length, weights, blockSize);
    return this.values.slice(out, out + length);
  }
}
