import { html } from '@slabwise/viewer/internal';
import type { Job } from './job.js';

/** A line for a job: how far it has come, or how it ended. */
export function describeJob(job: Job, labelled: boolean): HTMLElement {
  const { state, steps, slabCount } = job;
  const bar = html('progress', slabCount ? { max: slabCount, value: steps.length } : {});
  const label = labelled && html('b', {}, `${job.label}: `);
  return html(
    'p',
    { 'data-state': state },
    html('span', {}, label, wordsFor(job)),
    state === 'running' && bar,
  );
}

function wordsFor({ state, steps, slabCount, fault, recording }: Job): string {
  const reach = `${steps.length} of ${slabCount} ${slabCount === 1 ? 'slab' : 'slabs'}`;
  const after = slabCount ? ` after ${reach}` : '';
  const shown = recording.frames.length;
  const thinned = shown < steps.length ? ` The frames are thinned to ${shown}.` : '';
  if (state === 'failed') return `Failed${after}: ${fault?.message}`;
  if (state === 'cancelled') return `Cancelled${after}.${thinned}`;
  if (state === 'done') return `Solved ${reach}.${thinned}`;
  return slabCount ? `Solving: ${reach}` : 'Solving the first slab';
}
