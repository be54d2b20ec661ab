import { progression } from '@slabwise/sparse/internal';

/** Union-find on the numbers below `size`. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = progression(size);
  }

  /** The smallest item of the set. */
  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) {
      parents[item] = parents[parents[item]];
      item = parents[item];
    }
    return item;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    if (first < second) this.parents[second] = first;
    else this.parents[first] = second;
  }

  /** Numbers the sets from 0, in the order of their smallest items. */
  number(): { itemToSet: Int32Array; count: number } {
    const itemToSet = new Int32Array(this.parents.length);
    return { itemToSet, count: numberSets(this.parents, itemToSet) };
  }
}

function numberSets(parents: Int32Array, itemToSet: Int32Array): number {
  let count = 0;
  // A parent is never larger than its child, so it has its number already.
  for (let item = 0; item < parents.length; item++) {
    itemToSet[item] = parents[item] === item ? count++ : itemToSet[parents[item]];
  }
  return count;
}
