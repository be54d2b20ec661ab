/** Union-find on the numbers below `size`. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let item = 0; item < size; item++) this.parents[item] = item;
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
    let count = 0;
    // A parent is never larger than its child, so it has its number already.
    for (let item = 0; item < itemToSet.length; item++) {
      const parent = this.parents[item];
      itemToSet[item] = parent === item ? count++ : itemToSet[parent];
    }
    return { itemToSet, count };
  }
}
