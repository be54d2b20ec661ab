import { Heap } from '../heap.js';
import { SPACE_KERNELS_BASE64 } from '../kernels.generated.js';
import { compileKernels } from '../kernels.js';

/** kernels/spaces has their contracts. */
type KernelName =
  | 'applyConstraints'
  | 'cellsWith'
  | 'combineVectors'
  | 'findHistory'
  | 'findLinks'
  | 'findSources'
  | 'firstPieces'
  | 'gather'
  | 'growAggregates'
  | 'joinNodes'
  | 'listPieces'
  | 'matchDofs'
  | 'multiplyRows'
  | 'placeNodes'
  | 'progression'
  | 'setFrames'
  | 'sideBySide'
  | 'writeExtension';

type Result = number | Uint8Array | Int32Array | Float64Array;
type Items = ArrayLike<number>;

/** A list starts with its length, in this many bytes. */
const HEADER_BYTES = 8;
/** Growing is slow, so there is room for a slab of moderate size from the start. */
const FIRST_NUMBERS = 2 ** 17;
/** A memory never shrinks, so a larger one is left to the garbage collector. */
const MOST_KEPT_BYTES = 2 ** 26;

let compiled: WebAssembly.Module | undefined;
let idle: Scratch | undefined;

/** The memory of the kernels that build spaces. It keeps nothing from one use to the next. */
export class Scratch extends Heap {
  /** What the kernels have given, in order. */
  results: Result[] = [];
  readonly kernels = new WebAssembly.Instance((compiled ??= compileKernels(SPACE_KERNELS_BASE64)), {
    env: { memory: this.memory },
    lists: { allocate: (length: number): number => this.allocate(length) },
    list: {
      giveBytes: (list: number): number => this.results.push(this.view(Uint8Array, list).slice()),
      giveIntegers: (list: number): number =>
        this.results.push(this.view(Int32Array, list).slice()),
      giveNumbers: (list: number): number =>
        this.results.push(this.view(Float64Array, list).slice()),
      giveCount: (count: number): number => this.results.push(count),
    },
  }).exports as Record<KernelName, (...parameters: number[]) => void>;

  constructor() {
    super();
    this.reserve(FIRST_NUMBERS);
  }

  /** Each of these three copies its parts, one after another, into a list for a kernel. */
  byteList(...parts: Items[]): number {
    return this.list(Uint8Array, parts);
  }

  integerList(...parts: Items[]): number {
    return this.list(Int32Array, parts);
  }

  numberList(...parts: Items[]): number {
    return this.list(Float64Array, parts);
  }

  private list(type: ListType<Exclude<Result, number>>, parts: readonly Items[]): number {
    let length = 0;
    for (let k = 0; k < parts.length; k++) length += parts[k].length;
    const list = 8 * this.allocate((HEADER_BYTES + length * type.BYTES_PER_ELEMENT) / 8);
    this.integers[list / 4] = length;
    const items = this.view(type, list);
    for (let k = 0, at = 0; k < parts.length; at += parts[k++].length) items.set(parts[k], at);
    return list;
  }

  private view<View>(type: ListType<View>, list: number): View {
    return new type(this.values.buffer, (list >>> 0) + HEADER_BYTES, this.integers[list >>> 2]);
  }
}

interface ListType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/**
 * Runs kernels in this thread's scratch memory, and returns what they give. If one meets an index
 * that is out of range, this throws a RangeError with the message `fault`.
 */
export function inScratch<Results extends Result[]>(
  fault: string,
  work: (scratch: Scratch) => void,
): Results {
  const scratch = idle ?? new Scratch();
  idle = undefined;
  try {
    work(scratch);
    return scratch.results as Results;
  } catch (error) {
    throw error instanceof WebAssembly.RuntimeError ? new RangeError(fault) : error;
  } finally {
    scratch.results = [];
    scratch.reset();
    if (scratch.values.byteLength <= MOST_KEPT_BYTES) idle = scratch;
  }
}
