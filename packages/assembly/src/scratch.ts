import type { AssemblyArena } from '@slabwise/sparse/internal';

const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Room in an arena for what is needed only until the next `clear`. Offsets count doubles, and are even. */
export class Scratch {
  private readonly arrayToCopy = new Map<object, number>();
  private start = 0;
  private next = 0;
  private end = 0;
  private used = 0;

  constructor(private readonly arena: AssemblyArena) {}

  allocate(length: number): number {
    const even = 2 * Math.ceil(length / 2);
    this.used += even;
    if (this.next + even > this.end) {
      // The arena never takes the old room back, so what lies there stays valid.
      this.start = this.next = this.arena.allocate(2 * this.used);
      this.end = this.start + 2 * this.used;
    }
    return (this.next += even) - even;
  }

  /** An array is copied once, so it must not change before the next `clear`. */
  copyOf(array: Uint8Array | Int32Array | Float64Array): number {
    let offset = this.arrayToCopy.get(array);
    if (offset === undefined) {
      this.arrayToCopy.set(array, (offset = this.allocate(array.byteLength / BYTES)));
      this.bytes(offset).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    }
    return offset;
  }

  /** A view from an offset on, which lasts until something allocates. */
  bytes(offset: number): Uint8Array {
    return new Uint8Array(this.arena.values.buffer, BYTES * offset);
  }

  clear(): void {
    this.arrayToCopy.clear();
    this.next = this.start;
    this.used = 0;
  }
}
