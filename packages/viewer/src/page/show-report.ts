import { html } from '../controls/dom.js';
import { createViewer } from '../viewer.js';
import { DATA_ID, type Report } from './report.js';

/** Builds the page from its data. `npm run generate` bundles this as the page's script. */
export function showReport(): void {
  const report = JSON.parse(document.getElementById(DATA_ID)!.textContent!) as Report;
  const { title, summary, notes, problemText, recording } = report;
  const main = html(
    'main',
    {},
    html('header', {}, html('h1', {}, title), html('p', {}, summary)),
    ...notes.map((note) => html('p', { class: 'note' }, note)),
  );
  document.body.append(main);
  const viewer = createViewer(main);
  if (problemText) {
    const parts = [html('summary', {}, 'The problem'), html('pre', {}, problemText)];
    main.append(html('details', { class: 'sw-card', open: '' }, ...parts));
  }
  viewer.show([recording]);
  if (!matchMedia('(prefers-reduced-motion: reduce)').matches) viewer.play();
}
