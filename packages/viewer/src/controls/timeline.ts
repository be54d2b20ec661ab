import { nearestBy } from './chart.js';
import { html, iconButton, shortNumber } from './dom.js';

const PLAY = 'M4.5 2.5v11l9-5.5z';
const PAUSE = 'M4 3h2.2v10H4zM9.8 3H12v10H9.8z';
/** A whole run plays in this time, unless it has so few frames that each would linger. */
const PLAYING_MILLISECONDS = 6000;
const LONGEST_FRAME_MILLISECONDS = 300;

/** The play button and the time slider. */
export class Timeline {
  readonly element: HTMLElement;
  private readonly button = iconButton('Play', PLAY, () => this.toggle());
  private readonly slider = html('input', { type: 'range', min: 0, 'aria-label': 'Time' });
  private readonly readout = html('output', { 'aria-live': 'off' });
  private readonly onChange: () => void;
  private times: readonly number[] = [];
  private index = 0;
  private animation: number | undefined;

  constructor(onChange: () => void) {
    this.onChange = onChange;
    this.element = html('div', { class: 'sw-timeline' }, this.button, this.slider, this.readout);
    this.slider.addEventListener('input', () => this.seek(this.times[this.slider.valueAsNumber]));
  }

  get time(): number {
    return this.times[this.index] ?? 0;
  }

  /** A slider that is at the end stays there, so it follows a run in progress. */
  setTimes(times: readonly number[]): void {
    const wanted = this.index >= this.times.length - 1 ? times.at(-1) : this.time;
    this.times = times;
    this.slider.max = String(Math.max(0, times.length - 1));
    this.element.hidden = times.length < 2;
    this.moveTo(this.indexOf(wanted ?? 0));
  }

  seek(time: number): void {
    this.pause();
    this.moveTo(this.indexOf(time));
  }

  /** Plays to the end, from the start if it is at the end already. */
  play(): void {
    this.pause();
    if (this.times.length < 2) return;
    if (this.index === this.times.length - 1) this.moveTo(0);
    let position = this.index;
    let previous: number | undefined;
    const advance = (now: number): void => {
      const last = this.times.length - 1;
      const period = Math.min(LONGEST_FRAME_MILLISECONDS, PLAYING_MILLISECONDS / last);
      position += Math.min(now - (previous ?? now), LONGEST_FRAME_MILLISECONDS) / period;
      previous = now;
      this.animation = requestAnimationFrame(advance);
      if (position >= this.index + 1)
        this.moveTo(Math.max(0, Math.min(last, Math.floor(position))));
      if (position >= last) this.pause();
    };
    this.animation = requestAnimationFrame(advance);
    this.dressButton('Pause', PAUSE);
  }

  pause(): void {
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.animation = undefined;
    this.dressButton('Play', PLAY);
  }

  private toggle(): void {
    if (this.animation === undefined) this.play();
    else this.pause();
  }

  private dressButton(label: string, path: string): void {
    this.button.setAttribute('aria-label', (this.button.title = label));
    this.button.querySelector('path')!.setAttribute('d', path);
  }

  private indexOf(time: number): number {
    return nearestBy([...this.times.keys()], (index) => this.times[index] - time) ?? 0;
  }

  private moveTo(index: number): void {
    this.index = index;
    this.slider.value = String(index);
    this.readout.textContent = `t = ${shortNumber(this.time, 6)}`;
    this.slider.setAttribute('aria-valuetext', this.readout.textContent);
    this.onChange();
  }
}
