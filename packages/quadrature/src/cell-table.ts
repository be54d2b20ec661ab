import type { CellRecord } from './cell-record.js';

/** The volume, and three components of the integral of the normal. */
const SUMMARY = 4;

/** What is asked of every cell of a slab. */
export interface CellFacts {
  /** Bit k is set if the domain is sure to go on across face k. */
  readonly wetFaces: number;
  /** Bit k is set if it is sure not to. */
  readonly dryFaces: number;
  /** What `Cut.summarise` writes. */
  readonly summary: Float64Array | undefined;
}

export interface RecordSource {
  recordAt(slot: number): CellRecord;
}

/** The records of a cut. Their facts lie in flat arrays, which the caches like. */
export class CellTable {
  /** A place in the arrays below. Place 0 stands for no record. */
  private readonly cellToEntry: Int32Array;
  private readonly sources: (RecordSource | undefined)[] = [undefined];
  private readonly slots: number[] = [0];
  /** The faces that are sure to be wet, then from bit 8 those that are sure to be dry. */
  private readonly faces: number[] = [0];
  /** A volume of 0 stands for no summary. */
  private summaries = new Float64Array(0);

  constructor(cellCount: number) {
    this.cellToEntry = new Int32Array(cellCount);
  }

  record(cell: number): CellRecord | undefined {
    const entry = this.cellToEntry[cell];
    return this.sources[entry]?.recordAt(this.slots[entry]);
  }

  add(cell: number, facts: CellFacts, source: RecordSource, slot: number): void {
    const { summary } = facts;
    this.slots.push(slot);
    const entry = (this.cellToEntry[cell] = this.sources.push(source) - 1);
    this.faces.push((facts.wetFaces & 0xff) | ((facts.dryFaces & 0xff) << 8));
    if (!summary) return;
    if (SUMMARY * entry >= this.summaries.length) this.grow(entry);
    for (let k = 0; k < SUMMARY; k++) this.summaries[SUMMARY * entry + k] = summary[k];
  }

  summarise(cell: number, out: Float64Array): boolean {
    const { summaries } = this;
    const at = SUMMARY * this.cellToEntry[cell];
    if (at >= summaries.length || summaries[at] === 0) return false;
    for (let k = 0; k < SUMMARY; k++) out[k] = summaries[at + k];
    return true;
  }

  /** Whether the domain goes on across a face, if the cell's record is sure. */
  isWet(cell: number, face: number): boolean | undefined {
    const bits = this.faces[this.cellToEntry[cell]] >> face;
    return bits & 1 ? true : bits & 0x100 ? false : undefined;
  }

  private grow(entry: number): void {
    const longer = new Float64Array(SUMMARY * Math.max(256, 4 * entry));
    longer.set(this.summaries);
    this.summaries = longer;
  }
}
