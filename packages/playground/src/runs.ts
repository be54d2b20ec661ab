import { createViewer, type Viewer } from '@slabwise/viewer';
import { Job } from './job.js';
import type { Shared } from './links.js';
import { labelOf } from './method-picker.js';
import { methodsIn, settingsFor } from './problem-text.js';
import { describeJob } from './progress.js';

/** Drawing more often than this would take time from the solver. */
const REFRESH_MILLISECONDS = 120;

/** The latest run, or pair of runs, with its progress and its pictures. */
export class Runs {
  jobs: readonly Job[] = [];
  private readonly viewer: Viewer;
  private readonly progress: HTMLElement;
  private readonly onRefresh: () => void;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(results: HTMLElement, progress: HTMLElement, onRefresh: () => void) {
    this.viewer = createViewer(results);
    this.progress = progress;
    this.onRefresh = onRefresh;
  }

  get isRunning(): boolean {
    return this.jobs.some(({ state }) => state === 'running');
  }

  start({ text, rival }: Shared): void {
    this.cancel();
    const own = methodsIn(text);
    const onChange = (): void =>
      void (this.timer ??= setTimeout(() => this.refresh(), REFRESH_MILLISECONDS));
    const first = new Job(labelOf(own), { text, settings: [] }, onChange);
    const label = rival && labelOf({ ...rival, scheme: own.scheme && rival.scheme });
    const second = rival && new Job(label!, { text, settings: settingsFor(text, rival) }, onChange);
    this.jobs = second ? [first, second] : [first];
    this.refresh();
  }

  cancel(): void {
    for (const job of this.jobs) job.cancel();
  }

  private refresh(): void {
    const { jobs } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.progress.replaceChildren(...jobs.map((job) => describeJob(job, jobs.length > 1)));
    this.viewer.show(jobs.map(({ recording }) => recording));
    this.onRefresh();
  }
}
