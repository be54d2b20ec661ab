// Typed pointers into the heap of a SolverArena, which lends its allocator to the solvers' kernels.
// Nothing is checked, and nothing is freed. JavaScript passes offsets, which count elements.

/** The offset of `length` numbers, which are not cleared. */
export declare function allocate(length: f64): usize;
/** Throws unless there is room for `length` more numbers. */
export declare function reserve(length: f64): void;

@unmanaged
export class Integers {
  @inline static at(offset: usize): Integers {
    return changetype<Integers>(offset * 4);
  }

  static create(length: i32): Integers {
    return changetype<Integers>(allocate(<f64>length / 2) * 8);
  }

  /** `value` is 0 or -1. */
  static filled(length: i32, value: i32): Integers {
    const list = Integers.create(length);
    memory.fill(changetype<usize>(list), <u8>value, 4 * length);
    return list;
  }

  @inline get offset(): usize {
    return changetype<usize>(this) >> 2;
  }

  @inline @operator('[]') read(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * index);
  }

  @inline @operator('[]=') write(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + 4 * index, value);
  }

  @inline from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + 4 * index);
  }

  /** A list with room for `capacity` integers, which starts with the first `length` of these. */
  copy(length: i32, capacity: i32): Integers {
    const list = Integers.create(capacity);
    memory.copy(changetype<usize>(list), changetype<usize>(this), 4 * length);
    return list;
  }
}

@unmanaged
export class Numbers {
  @inline static at(offset: usize): Numbers {
    return changetype<Numbers>(offset * 8);
  }

  static create(length: i32): Numbers {
    return Numbers.at(allocate(length));
  }

  static zeros(length: i32): Numbers {
    const list = Numbers.create(length);
    memory.fill(list.address, 0, 8 * length);
    return list;
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get offset(): usize {
    return changetype<usize>(this) >> 3;
  }

  @inline @operator('[]') read(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * index);
  }

  @inline @operator('[]=') write(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * index, value);
  }

  @inline from(index: i32): Numbers {
    return changetype<Numbers>(changetype<usize>(this) + 8 * index);
  }
}

/** Records of one class, side by side. JavaScript knows a record by its address. */
@unmanaged
export class Records<T> {
  @inline @operator('[]') read(index: i32): T {
    return changetype<T>(changetype<usize>(this) + offsetof<T>() * index);
  }
}

/** With every field zero. */
export function createRecords<T>(count: i32): Records<T> {
  return changetype<Records<T>>(Integers.filled(count * <i32>(offsetof<T>() / 4), 0));
}

export function createRecord<T>(): T {
  return createRecords<T>(1)[0];
}
