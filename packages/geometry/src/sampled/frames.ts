import { formatNumber } from '@slabwise/core';
import { refusal } from '../parameters.js';

const STENCIL = 4;
/** As a share of the times' span or size: how far round-off may put an instant beyond them. */
const TIME_SLACK = 1e-12;

/** Interpolates frames by the polynomial through the nearest four, of which it keeps the fits. */
export class Frames {
  private frameToFit = new Map<number, Float64Array>();

  constructor(
    private readonly times: readonly number[],
    private readonly fit: (frame: number) => Float64Array,
  ) {}

  at(time: number): { coefficients: Float64Array; rates: Float64Array } {
    const frames = this.stencil(time);
    const fits = frames.map((k) => this.frameToFit.get(k) ?? this.fit(k));
    this.frameToFit = new Map(frames.map((frame, index) => [frame, fits[index]]));
    const [coefficients, rates] = [0, 1].map(() => new Float64Array(fits[0].length));
    frames.forEach((frame, index) => {
      let [weight, slope] = [1, 0];
      for (const other of frames.filter((each) => each !== frame)) {
        const gap = this.times[frame] - this.times[other];
        slope = (slope * (time - this.times[other]) + weight) / gap;
        weight *= (time - this.times[other]) / gap;
      }
      const fit = fits[index];
      for (let at = 0; at < fit.length; at++) {
        coefficients[at] += weight * fit[at];
        rates[at] += slope * fit[at];
      }
    });
    return { coefficients, rates };
  }

  private stencil(time: number): number[] {
    const { times } = this;
    const [start, end] = [times[0], times[times.length - 1]];
    const slack = TIME_SLACK * Math.max(end - start, -start, end);
    if (!(time >= start - slack && time <= end + slack)) {
      const message = `the samples cover only the times from ${formatNumber(start)} to ${formatNumber(end)}. Add frames, or shorten the run.`;
      throw refusal('sampledLevelSet', ['times'], message, time);
    }
    const length = Math.min(STENCIL, times.length);
    const before = times.findLastIndex((each) => each <= time);
    const first = Math.max(0, Math.min(times.length - length, before - 1));
    return Array.from({ length }, (_, index) => first + index);
  }
}
