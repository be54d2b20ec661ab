import type { Chart } from './controls/chart.js';
import { html } from './controls/dom.js';
import { createResults, listWarnings } from './controls/results.js';
import { Stage } from './controls/stage.js';
import { STYLES } from './controls/styles.js';
import { Timeline } from './controls/timeline.js';
import type { Recording } from './recording.js';

export interface Viewer {
  /**
   * Shows one run, or several of one problem side by side. Call it again as they grow: the user's
   * choices stay, and a time slider that is at the end follows.
   */
  show(recordings: readonly Recording[]): void;
  play(): void;
  /** Takes it off the page. */
  destroy(): void;
}

/** Adds a viewer, with its styles, to an element of a page. */
export function createViewer(parent: HTMLElement): Viewer {
  let recordings: readonly Recording[] = [];
  let charts: readonly Chart[] = [];
  let resultsAreStale = false;
  let request: number | undefined;

  const redraw = (): void => void (request ??= requestAnimationFrame(draw));
  const timeline = new Timeline(redraw);
  const stage = new Stage(timeline.element, redraw);
  const warnings = html('div', { class: 'sw-warnings' });
  const results = html('section', { class: 'sw-results' });
  const layout = html('div', { class: 'sw-layout' }, stage.element, results);
  const root = html('div', { class: 'sw-viewer' }, html('style', {}, STYLES), warnings, layout);
  parent.append(root);

  function draw(): void {
    request = undefined;
    if (resultsAreStale) {
      const made =
        recordings.length > 0 && createResults(recordings, (time) => timeline.seek(time));
      charts = made ? made.charts : [];
      results.replaceChildren(...(made ? made.elements : []));
      warnings.replaceChildren(...listWarnings(recordings));
      resultsAreStale = false;
    }
    stage.draw(timeline.time, recordings.length > 1);
    if (!stage.element.hidden) for (const chart of charts) chart.mark(timeline.time);
    root.removeAttribute('aria-busy');
  }

  const resizes = new ResizeObserver(redraw);
  resizes.observe(stage.element);
  const theme = matchMedia('(prefers-color-scheme: dark)');
  theme.addEventListener('change', redraw);

  return {
    show(latest) {
      recordings = latest;
      resultsAreStale = true;
      root.setAttribute('aria-busy', 'true');
      layout.classList.toggle('sw-several', latest.length > 1);
      stage.show(latest);
      const times = new Set(latest.flatMap(({ frames }) => frames.map(({ time }) => time)));
      timeline.setTimes([...times].toSorted((a, b) => a - b));
    },
    play: () => timeline.play(),
    destroy() {
      timeline.pause();
      if (request !== undefined) cancelAnimationFrame(request);
      resizes.disconnect();
      theme.removeEventListener('change', redraw);
      root.remove();
    },
  };
}
