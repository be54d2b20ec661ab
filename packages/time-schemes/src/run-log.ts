import type { Warn } from '@slabwise/core';

export type Phase = 'geometry' | 'space' | 'assembly' | 'solve' | 'report';

/** Warnings by topic, the largest value of each statistic, and the seconds spent in each phase. */
export interface Notes {
  readonly warnings: Map<string, string>;
  readonly statistics: Record<string, number>;
  readonly seconds: Record<Phase, number>;
}

function noNotes(): Notes {
  return {
    warnings: new Map(),
    statistics: {},
    seconds: { geometry: 0, space: 0, assembly: 0, solve: 0, report: 0 },
  };
}

/** What is noted along the way. */
export class RunLog {
  notes = noNotes();
  private claimed = 0;

  readonly warn: Warn = (topic, message) => {
    if (!this.notes.warnings.has(topic)) this.notes.warnings.set(topic, message);
  };

  record(figures: Readonly<Record<string, number>> = {}): void {
    const { statistics } = this.notes;
    for (const [name, value] of Object.entries(figures))
      statistics[name] = Math.max(statistics[name] ?? value, value);
  }

  /** Time that the work spends in another phase counts only there. */
  measure<Result>(phase: Phase, work: () => Result): Result {
    const stop = this.start(phase);
    const result = work();
    stop();
    return result;
  }

  async measureAsync<Result>(phase: Phase, work: () => Result | Promise<Result>): Promise<Result> {
    const stop = this.start(phase);
    const result = await work();
    stop();
    return result;
  }

  /** Hands over the notes so far, and starts afresh. */
  take(): Notes {
    const { notes } = this;
    this.notes = noNotes();
    return notes;
  }

  merge({ warnings, statistics, seconds }: Notes): void {
    for (const [topic, message] of warnings) this.warn(topic, message);
    this.record(statistics);
    for (const phase of Object.keys(seconds) as Phase[])
      this.notes.seconds[phase] += seconds[phase];
  }

  private start(phase: Phase): () => void {
    const unclaimed = (): number => performance.now() / 1e3 - this.claimed;
    const before = unclaimed();
    return () => {
      const spent = unclaimed() - before;
      this.claimed += spent;
      this.notes.seconds[phase] += spent;
    };
  }
}
