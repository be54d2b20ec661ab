import { AXIS_NAMES } from '../channels.js';
import type { Channel, Look, SurfaceStyle } from '../drawing/scene.js';
import type { PackedMesh } from '../recording.js';
import { withinRange } from './colour-bar.js';
import { checkbox, dropdown, html } from './dom.js';

export interface Settings extends Look {
  /** Whether the colours span the frame that is shown, and not the whole run. */
  readonly rescale: boolean;
}

/** What there is to choose from. */
export interface Offer {
  readonly channels: readonly Channel[];
  readonly box: Pick<PackedMesh, 'lower' | 'upper'>;
  readonly layers: Look['layers'];
  readonly animated: boolean;
}

const LAYER_TO_LABEL = {
  arrows: 'Arrows',
  mesh: 'Mesh',
  cut: 'Cut cells',
  aggregates: 'Aggregates',
} as const;
const STYLE_TO_LABEL: Readonly<Record<SurfaceStyle, string>> = {
  cutaway: 'Cut away',
  inside: 'From inside',
  glass: 'Glass',
  solid: 'Solid',
  hidden: 'Hidden',
};

type Change = (changes: Partial<Settings>) => void;

/** The controls that suit an offer. `settings` gives the present ones. */
export function createTools(offer: Offer, settings: () => Settings, change: Change): HTMLElement[] {
  const { channels, box, animated } = offer;
  const { channel, layers, rescale } = settings();
  const names = (Object.keys(LAYER_TO_LABEL) as (keyof Look['layers'])[]).filter(
    (name) => offer.layers[name],
  );
  const labels = channels.map(({ label }) => label);
  const common = html(
    'div',
    { class: 'sw-row' },
    channels.length > 1 &&
      dropdown('Field', labels, channels.indexOf(channel!), (k) =>
        change({ channel: channels[k] }),
      ),
    ...names.map((name) =>
      checkbox(LAYER_TO_LABEL[name], layers[name], (shown) =>
        change({ layers: { ...settings().layers, [name]: shown } }),
      ),
    ),
    channel && animated && checkbox('Rescale each frame', rescale, (on) => change({ rescale: on })),
  );
  return box.lower.length === 3 ? [common, createSliceTools(box, settings(), change)] : [common];
}

function createSliceTools(
  { lower, upper }: Offer['box'],
  { slice, surface }: Settings,
  change: Change,
): HTMLElement {
  const limits = { min: 0, max: 1, step: 0.005 };
  const slider = html('input', { type: 'range', ...limits, 'aria-label': 'Slice position' });
  const readout = html('output', { 'aria-live': 'off' });
  slider.valueAsNumber = slice.share;
  function moveSlice(axis: number): void {
    const share = slider.valueAsNumber;
    const position = lower[axis] + share * (upper[axis] - lower[axis]);
    readout.textContent = `= ${withinRange(position, [lower[axis], upper[axis]], 4)}`;
    change({ slice: (slice = { axis, share }) });
  }
  moveSlice(slice.axis);
  slider.addEventListener('input', () => moveSlice(slice.axis));
  const styles = Object.keys(STYLE_TO_LABEL) as SurfaceStyle[];
  return html(
    'div',
    { class: 'sw-row' },
    dropdown('Surface', Object.values(STYLE_TO_LABEL), styles.indexOf(surface), (k) =>
      change({ surface: styles[k] }),
    ),
    html(
      'div',
      { class: 'sw-slice' },
      dropdown('Slice', [...AXIS_NAMES], slice.axis, moveSlice),
      readout,
      slider,
    ),
  );
}
