import type { Warn } from '@slabwise/core';

export type Phase = 'geometry' | 'space' | 'assembly' | 'solve' | 'report';

/** What a run notes along the way: warnings, statistics, and where the time went. */
export class RunLog {
  readonly warnings: string[] = [];
  readonly statistics: Record<string, number> = {};
  private readonly phaseToSeconds: Record<Phase, number> = {
    geometry: 0,
    space: 0,
    assembly: 0,
    solve: 0,
    report: 0,
  };
  private readonly topics = new Set<string>();
  private readonly started = performance.now();

  readonly warn: Warn = (topic, message) => {
    if (!this.topics.has(topic)) this.warnings.push(message);
    this.topics.add(topic);
  };

  /** Keeps the largest value of each figure. */
  record(figures: Readonly<Record<string, number>> = {}): void {
    for (const [name, value] of Object.entries(figures))
      this.statistics[name] = Math.max(this.statistics[name] ?? value, value);
  }

  /** Time that the work spends in another phase counts only there. */
  measure<Result>(phase: Phase, work: () => Result): Result {
    const stop = this.start(phase);
    const result = work();
    stop();
    return result;
  }

  start(phase: Phase): () => void {
    const unclaimed = (): number =>
      performance.now() / 1e3 - Object.values(this.phaseToSeconds).reduce((a, b) => a + b);
    const before = unclaimed();
    return () => {
      const spent = unclaimed() - before;
      this.phaseToSeconds[phase] += spent;
    };
  }

  get seconds(): Record<string, number> {
    return { total: (performance.now() - this.started) / 1e3, ...this.phaseToSeconds };
  }
}
