import { drawAxes } from '../drawing/axes.js';
import { Camera, extentsAtHome, type Pose } from '../drawing/camera.js';
import { createRamp, PLAIN_COLOUR, VALUE_COLOURS, type Colour } from '../drawing/colours.js';
import { Easel } from '../drawing/easel.js';
import { Raster } from '../drawing/raster.js';
import { Scene, type Look } from '../drawing/scene.js';
import type { Frame, PackedMesh, Range } from '../recording.js';
import { withinRange } from './colour-bar.js';
import { html } from './dom.js';
import { watchGestures, type ChangePose } from './gestures.js';

/** Two pixels for each of the page's smooth the edges, as long as the image stays quick to draw. */
const DENSITY = 2;
const MOST_PIXELS = 2.4e6;
const MARGIN = { 2: 34, 3: 14 } as Readonly<Record<number, number>>;
/** Digits of the colour range that the readout gives. The frames hold a little more. */
const READOUT_DIGITS = 4;

export interface Shot {
  readonly frame: Frame;
  readonly look: Look;
  readonly pose: Pose;
  readonly range: Range;
  readonly caption: string;
}

/** The picture of one run, with the value under the pointer. */
export class Panel {
  readonly element: HTMLElement;
  readonly mesh: PackedMesh;
  private readonly canvas = html('canvas', { tabindex: 0, role: 'img' });
  private readonly caption = html('figcaption');
  private readonly readout = html('div', { class: 'sw-readout', hidden: '' });
  private readonly scene: Scene;
  private readonly ramps = [createRamp([PLAIN_COLOUR]), createRamp(VALUE_COLOURS)];
  private drawn: { readonly easel: Easel; readonly shot: Shot } | undefined;
  private pointer: PointerEvent | undefined;

  constructor(mesh: PackedMesh, changePose: ChangePose) {
    const { canvas } = this;
    this.mesh = mesh;
    this.scene = new Scene(mesh);
    this.element = html('figure', { class: 'sw-panel' }, canvas, this.caption, this.readout);
    const [wide, tall] = extentsAtHome(this.scene.mesh.size);
    this.element.style.aspectRatio = String(wide / tall);
    canvas.setAttribute('aria-label', 'The domain. The arrow keys move the view.');
    watchGestures(canvas, mesh.lower.length === 3, changePose);
    for (const kind of ['pointerdown', 'pointermove', 'pointerleave'] as const) {
      canvas.addEventListener(kind, (event) => {
        // A finger leaves as it lifts, which is just when its value can be read.
        if (kind === 'pointerleave' && event.pointerType === 'touch') return;
        this.pointer = kind === 'pointerleave' ? undefined : event;
        this.showReadout();
      });
    }
  }

  draw(shot: Shot): void {
    const { canvas, scene } = this;
    const { clientWidth, clientHeight } = canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    const density = Math.min(DENSITY, Math.sqrt(MOST_PIXELS / (clientWidth * clientHeight)));
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.round(side * density));
    let raster = this.drawn?.easel.raster;
    if (raster?.width !== width || raster.height !== height) {
      raster = new Raster(width, height);
      Object.assign(canvas, { width, height });
    }
    const margin = MARGIN[scene.mesh.dimension] * density;
    const camera = new Camera(scene.mesh.size, shot.pose, { width, height, margin });
    const { color, backgroundColor } = getComputedStyle(canvas);
    const [ink, ground] = [color, backgroundColor].map(parseColour);
    const ramp = this.ramps[shot.look.channel ? 1 : 0];
    const easel = new Easel(raster, camera, { ink, ground, ramp, range: shot.range }, density);
    scene.draw(easel, shot.frame, shot.look);

    const context = canvas.getContext('2d')!;
    context.putImageData(new ImageData(raster.pixels, width, height), 0, 0);
    drawAxes(context, easel, this.mesh);
    // Until the view is enlarged, a finger can still scroll the page.
    canvas.style.touchAction = shot.pose.zoom > 1 ? 'none' : 'pan-y';
    this.caption.textContent = shot.caption;
    this.drawn = { easel, shot };
    this.showReadout();
  }

  private showReadout(): void {
    const { readout, pointer, drawn, canvas } = this;
    readout.hidden = true;
    if (!pointer || !drawn) return;
    const { raster, camera, density } = drawn.easel;
    const { offsetX: x, offsetY: y } = pointer;
    const [column, row] = [Math.floor(x * density), Math.floor(y * density)];
    const pixel = row * raster.width + column;
    if (column < 0 || column >= raster.width || !(raster.depths[pixel] > -Infinity)) return;

    const { lower, upper, quantum } = this.mesh;
    const point = camera.pointAt(column + 0.5, row + 0.5, raster.depths[pixel]);
    const place = lower.map((least, axis) =>
      withinRange(least + quantum * point[axis], [least, upper[axis]], READOUT_DIGITS),
    );
    const { look, range } = drawn.shot;
    const value = range[0] + raster.levels[pixel] * (range[1] - range[0]);
    const text =
      look.channel && `${look.channel.label} = ${withinRange(value, range, READOUT_DIGITS)}`;
    readout.replaceChildren(html('b', {}, text), html('span', {}, `(${place.join(', ')})`));
    readout.hidden = false;
    const { offsetWidth, offsetHeight } = readout;
    const left = Math.max(0, Math.min(x + 12, canvas.clientWidth - offsetWidth));
    const top = y > offsetHeight + 12 ? y - offsetHeight - 12 : y + 20;
    readout.style.translate = `${left}px ${top}px`;
  }
}

function parseColour(computed: string): Colour {
  const [red, green, blue] = computed.match(/[\d.]+/g)!.map(Number);
  return [red, green, blue];
}
