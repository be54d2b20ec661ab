import type { Rule } from '@slabwise/core';
import type { Place } from '@slabwise/fe-spaces/internal';
import type { PlaceSample } from './sample.js';

/** Gathers rules in their owners' samples, and hands on each batch when it is full, and at the end. */
export class Batches<Owner> {
  private readonly open: Owner[] = [];

  constructor(
    private readonly sampleOf: (owner: Owner) => PlaceSample,
    private readonly use: (owner: Owner, sample: PlaceSample) => void,
  ) {}

  add(owner: Owner, tag: number, places: readonly Place[], rule: Rule | undefined): void {
    const sample = this.sampleOf(owner);
    if (!this.open.includes(owner)) this.begin(owner, sample);
    for (let from = 0, end = rule ? rule.weights.length : 1; from < end;) {
      const taken = sample.add(tag, places, rule, from);
      if (taken === 0) this.empty(owner);
      from += taken;
    }
  }

  /** Call it before the instant changes. */
  flush(): void {
    while (this.open.length > 0) this.empty(this.open.pop()!);
  }

  /** Forgets what an error left behind. */
  reset(): void {
    this.open.length = 0;
  }

  private begin(owner: Owner, sample: PlaceSample): void {
    sample.clear();
    this.open.push(owner);
  }

  private empty(owner: Owner): void {
    const sample = this.sampleOf(owner);
    if (sample.width > 0) this.use(owner, sample);
    sample.clear();
  }
}
