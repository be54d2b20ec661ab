import { colourRange, listChannels } from '../channels.js';
import { HOME, type Pose } from '../drawing/camera.js';
import { vectorFieldOf } from '../drawing/scene.js';
import type { Frame, PackedMesh, Recording } from '../recording.js';
import { drawColourBar } from './colour-bar.js';
import { html, shortNumber } from './dom.js';
import { createZoomButtons, type ChangePose } from './gestures.js';
import { Panel } from './panel.js';
import { createTools, type Offer, type Settings } from './toolbar.js';

type Pictured = Recording & { readonly mesh: PackedMesh };

/** The pictures of some runs side by side, with one view, one colour scale and one set of layers. */
export class Stage {
  readonly element: HTMLElement;
  private readonly tools = html('div', { class: 'sw-tools' });
  private readonly pictures = html('div', { class: 'sw-pictures' });
  private readonly bar = html('div', { class: 'sw-bar' });
  private readonly redraw: () => void;
  private readonly zoomButtons: HTMLElement;
  private recordings: readonly Pictured[] = [];
  private panels: readonly Panel[] = [];
  private offer: Offer | undefined;
  private pose: Pose = HOME;
  private settings: Settings = {
    layers: { arrows: true, mesh: false, cut: false, aggregates: false },
    slice: { axis: 2, share: 0.5 },
    surface: 'cutaway',
    rescale: false,
  };
  private readonly changePose: ChangePose = (change) => {
    this.pose = change(this.pose);
    this.redraw();
  };

  constructor(timeline: HTMLElement, redraw: () => void) {
    this.redraw = redraw;
    this.zoomButtons = createZoomButtons(this.changePose);
    const parts = [this.tools, this.pictures, this.bar, timeline];
    this.element = html('section', { class: 'sw-card sw-stage', hidden: '' }, ...parts);
  }

  show(all: readonly Recording[]): void {
    const recordings = all.filter((one): one is Pictured => !!one.mesh && one.frames.length > 0);
    const panels = recordings.map(
      ({ mesh }, k) =>
        (this.panels[k]?.mesh === mesh && this.panels[k]) || new Panel(mesh, this.changePose),
    );
    if (panels.length !== this.panels.length || panels.some((one, k) => one !== this.panels[k]))
      this.pictures.replaceChildren(...panels.map(({ element }) => element), this.zoomButtons);
    [this.recordings, this.panels] = [recordings, panels];
    this.element.hidden = panels.length === 0;
    if (panels.length > 0) this.makeOffer(offerOf(recordings));
  }

  draw(time: number, labelled: boolean): void {
    const { recordings, settings: look, pose } = this;
    if (recordings.length === 0) return;
    const shown = recordings.map(({ frames }) => frameAt(frames, time));
    const spanned = look.rescale ? shown : recordings.flatMap(({ frames }) => frames);
    const range = look.channel ? colourRange(spanned, look.channel) : ([0, 1] as const);
    this.bar.replaceChildren(...(look.channel ? drawColourBar(look.channel.label, range) : []));
    this.panels.forEach((panel, k) => {
      const frame = shown[k];
      const lag = frame.time !== time && `t = ${shortNumber(frame.time, 6)}`;
      const caption = [labelled && recordings[k].label, lag].filter(Boolean).join(', ');
      panel.draw({ frame, look, pose, range, caption });
    });
  }

  /** Controls are rebuilt only if the offer is new, so that none is snatched from under a hand. */
  private makeOffer(offer: Offer): void {
    const [before, { channels, box }] = [this.offer, offer];
    if (JSON.stringify(offer) === JSON.stringify(before)) return;
    this.offer = offer;
    const change = (changes: Partial<Settings>): void => {
      this.settings = { ...this.settings, ...changes };
      this.redraw();
    };
    const { channel, layers } = this.settings;
    change({ channel: channels.find(({ label }) => label === channel?.label) ?? channels[0] });
    // With no field to show, it is the cells or the shape that are of interest.
    if (!before && channels.length === 0)
      change(
        box.lower.length === 2
          ? { layers: { ...layers, mesh: true, cut: true } }
          : { surface: 'glass' },
      );
    if (JSON.stringify(box) !== JSON.stringify(before?.box)) {
      // The slice across the thinnest direction is the largest.
      const lengths = box.upper.map((most, axis) => most - box.lower[axis]);
      change({ slice: { axis: lengths.lastIndexOf(Math.min(...lengths)), share: 0.5 } });
      this.pose = HOME;
    }
    this.tools.replaceChildren(...createTools(offer, () => this.settings, change));
  }
}

function offerOf(recordings: readonly Pictured[]): Offer {
  const [{ mesh, frames }] = recordings;
  const hasCells = mesh.cells !== undefined;
  const hasAggregates = recordings.some((one) => one.frames.some((frame) => frame.hasAggregates));
  return {
    channels: listChannels(frames[0].fields),
    box: { lower: mesh.lower, upper: mesh.upper },
    layers: {
      arrows: vectorFieldOf(frames[0], mesh.lower.length) >= 0,
      mesh: hasCells,
      cut: hasCells,
      aggregates: hasCells && hasAggregates,
    },
    animated: recordings.some((one) => one.frames.length > 1),
  };
}

function frameAt(frames: readonly Frame[], time: number): Frame {
  return frames.findLast((frame) => frame.time <= time) ?? frames[0];
}
