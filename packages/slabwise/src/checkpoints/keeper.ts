import { inputError, isSlabwiseError, type SlabwiseError, type Step } from '@slabwise/core';
import { decodeCheckpoint, encodeCheckpoint } from '@slabwise/io/internal';
import type { March, MarchState } from '@slabwise/time-schemes';
import { differences, type Identity, type Signature } from './signature.js';
import { timeObjection } from './times.js';

/** What a checkpoint holds. A change to this, or to what it holds, needs a new format. */
export interface Checkpoint {
  readonly signature: Signature;
  /** Every slab boundary of the run. A steady one has none. */
  readonly times: readonly number[];
  readonly steps: readonly Step[];
  readonly latest: MarchState;
  /** Once the run is past its settled slabs, the state after those. A longer run starts from it. */
  readonly settled?: MarchState;
  readonly note: unknown;
}

const MOST_DIFFERENCES_NAMED = 4;

/** Makes the checkpoints of a march, and takes them back. */
export class Keeper {
  private readonly march: March;
  private readonly times: readonly number[];
  private readonly identity: Identity;
  private settled: MarchState;

  constructor(march: March, times: readonly number[], identity: Identity) {
    this.march = march;
    this.times = times;
    this.identity = identity;
    this.settled = march.state();
  }

  /** To be called after each slab. */
  follow(): void {
    const state = this.march.state();
    if (state.slabs <= this.march.settledSlabs) this.settled = state;
  }

  checkpoint(note: unknown): Uint8Array {
    const latest = this.march.state();
    return encodeCheckpoint({
      signature: this.identity.signature,
      times: this.times,
      steps: this.march.summary().steps,
      latest,
      ...(latest.slabs > this.march.settledSlabs && { settled: this.settled }),
      note,
    } satisfies Checkpoint);
  }

  async restore(bytes: Uint8Array): Promise<unknown> {
    const saved = openCheckpoint(bytes);
    const { signature, hasCode } = this.identity;
    const changes = differences(saved.signature, signature);
    if (changes.length > MOST_DIFFERENCES_NAMED)
      changes.splice(MOST_DIFFERENCES_NAMED, Infinity, 'and more');
    const objection = changes.join(', ') || timeObjection(saved.times, this.times);
    if (objection) throw changed(`${objection}.`);

    const settled = saved.settled ?? saved.latest;
    const state = this.times.length > saved.times.length ? settled : saved.latest;
    // The times of a longer run may be rounded otherwise.
    const steps = saved.steps
      .slice(0, state.slabs)
      .map((step, index) => ({ ...step, t: this.times[index + 1] ?? step.t }));
    await this.march.restore(state, steps, hasCode).catch((error: unknown) => {
      throw isSlabwiseError(error) && error.code === 'changed' ? changed(error.message) : error;
    });
    this.settled = settled;
    return saved.note;
  }
}

export function openCheckpoint(bytes: Uint8Array): Checkpoint {
  if (!ArrayBuffer.isView(bytes))
    throw inputError('a checkpoint must be the Uint8Array that run.checkpoint() gave.');
  const data = decodeCheckpoint(bytes) as Checkpoint | undefined;
  if (data?.signature?.has && data.times && data.steps && data.steps.length === data.latest?.slabs)
    return data;
  throw inputError('the checkpoint is damaged: it holds no run. Use a backup, or start again.', {
    code: 'damaged',
  });
}

function changed(cause: string): SlabwiseError {
  return inputError(
    `the problem is not the checkpoint's: ${cause} Undo the change, or start again.`,
    { code: 'changed' },
  );
}
