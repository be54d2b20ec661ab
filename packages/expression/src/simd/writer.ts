import { get, loadTwice, pair, set, type Code } from './encoding.js';

/** Collects statements on pairs of doubles. */
export class Writer {
  /** The routine reads these from memory, which is quicker than from its code. */
  readonly constants: number[] = [];
  localCount = 0;
  /** Where the next statements go. */
  statements: Code[] = [];
  /** Stays zero for as long as the results can be trusted. */
  readonly faults: Code;

  /** `pool` gives the address of the constants. */
  constructor(
    private readonly firstLocal: number,
    private readonly pool: Code,
  ) {
    this.faults = get(firstLocal + this.localCount++);
  }

  constant(value: number): Code {
    let index = this.constants.findIndex((known) => Object.is(known, value));
    if (index < 0) index = this.constants.push(value) - 1;
    return loadTwice(this.pool, Float64Array.BYTES_PER_ELEMENT * index);
  }

  /** Computes a value now, and gives the code that reads it. */
  keep(value: Code): Code {
    const local = this.firstLocal + this.localCount++;
    this.statements.push(set(local, value));
    return get(local);
  }

  /** Any bit of the value that is set counts as a fault. */
  addFault(value: Code): void {
    this.statements.push(set(this.firstLocal, pair('or', this.faults, value)));
  }
}
