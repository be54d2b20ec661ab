import type { RunResult, Step } from '@slabwise/core';
import type { Frame, PackedMesh, Recording } from '@slabwise/viewer';
import { runFigures } from '@slabwise/viewer/internal';
import type { Fault, Reply, Request, SlabReply, Task } from './messages.js';
import { startWorker } from './start-worker.js';

/** One run in a worker of its own, and what it has given so far. */
export class Job {
  readonly label: string;
  readonly task: Task;
  state: 'running' | 'done' | 'failed' | 'cancelled' = 'running';
  fault: Fault | undefined;
  /** Zero until the first slab is solved. */
  slabCount = 0;
  readonly steps: Step[] = [];
  private readonly indexToFrame = new Map<number, Frame>();
  private mesh: PackedMesh | undefined;
  private warnings: readonly string[] = [];
  private result: RunResult | undefined;
  private readonly worker: Worker | undefined;
  private readonly onChange: () => void;

  constructor(label: string, task: Task, onChange: () => void) {
    this.label = label;
    this.task = task;
    this.onChange = onChange;
    this.worker = startWorker(
      (reply) => this.hear(reply),
      (fault) => this.hear({ kind: 'failed', fault, warnings: this.warnings }),
    );
    this.worker?.postMessage({ kind: 'solve', ...task } satisfies Request);
  }

  get recording(): Recording {
    const { label, mesh, steps, warnings, result } = this;
    const frames = [...this.indexToFrame.values()];
    return { label, mesh, frames, steps, warnings, figures: result && runFigures(result) };
  }

  /** Stops at once, even in the middle of a slab. */
  cancel(): void {
    if (this.state === 'running') this.end('cancelled');
  }

  private hear(reply: Reply): void {
    if (this.state !== 'running') return;
    if (reply.kind === 'slab') this.add(reply);
    if (reply.kind === 'done') {
      this.result = reply.result;
      this.end('done');
    }
    if (reply.kind === 'failed') {
      this.fault = reply.fault;
      this.warnings = reply.warnings;
      this.end('failed');
    }
  }

  private add({ count, step, warnings, mesh, frames, kept }: SlabReply): void {
    this.slabCount = count;
    this.steps.push(step);
    this.warnings = warnings;
    this.mesh ??= mesh;
    if (frames && kept) {
      for (const [index, frame] of frames) this.indexToFrame.set(index, frame);
      for (const one of this.indexToFrame.keys())
        if (!kept.includes(one)) this.indexToFrame.delete(one);
    }
    this.onChange();
  }

  private end(state: Job['state']): void {
    this.state = state;
    this.worker?.terminate();
    this.onChange();
  }
}
