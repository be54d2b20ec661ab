import { HOME, type Pose } from '../drawing/camera.js';
import { html, iconButton } from './dom.js';

const ZOOM = { least: 0.5, most: 64, perClick: 1.5, perWheelPixel: 0.01, longestWheelStep: 40 };
/** For a drag over the image's height. */
const TURN_RADIANS = 3.5;
const KEY_TO_DRAG: Readonly<Record<string, Place>> = {
  ArrowLeft: [-0.05, 0],
  ArrowRight: [0.05, 0],
  ArrowUp: [0, -0.05],
  ArrowDown: [0, 0.05],
};

/** From the image's centre, in units of its height. */
type Place = readonly [across: number, down: number];

export type ChangePose = (change: (pose: Pose) => Pose) => void;

/** The point under `place` stays where it is. */
function zoomed(pose: Pose, factor: number, place: Place = [0, 0]): Pose {
  const zoom = Math.max(ZOOM.least, Math.min(ZOOM.most, pose.zoom * factor));
  const [across, down] = place.map((at, k) => at + ((pose.shift[k] - at) * zoom) / pose.zoom);
  return { ...pose, zoom, shift: [across, down] };
}

function dragged(pose: Pose, [across, down]: Place, turning: boolean): Pose {
  if (!turning) return { ...pose, shift: [pose.shift[0] + across, pose.shift[1] + down] };
  const pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, pose.pitch + TURN_RADIANS * down));
  return { ...pose, yaw: pose.yaw - TURN_RADIANS * across, pitch };
}

/** A drag turns a 3D view, and moves a 2D one or with Shift. A pinch or Ctrl and the wheel zooms. */
export function watchGestures(image: HTMLElement, canTurn: boolean, change: ChangePose): void {
  const pointerToPlace = new Map<number, Place>();
  function placeOf({ clientX, clientY }: MouseEvent): Place {
    const { left, top, width, height } = image.getBoundingClientRect();
    return [(clientX - left - width / 2) / height, (clientY - top - height / 2) / height];
  }
  image.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    image.setPointerCapture(event.pointerId);
    pointerToPlace.set(event.pointerId, placeOf(event));
  });
  image.addEventListener('lostpointercapture', ({ pointerId }) => pointerToPlace.delete(pointerId));
  image.addEventListener('pointermove', (event) => {
    const [from, to] = [pointerToPlace.get(event.pointerId), placeOf(event)];
    if (!from) return;
    pointerToPlace.set(event.pointerId, to);
    const other = [...pointerToPlace.values()].find((place) => place !== to);
    const reach = ([x, y]: Place): number => Math.hypot(x - other![0], y - other![1]);
    change((pose) =>
      other
        ? zoomed(pose, reach(to) / reach(from) || 1, other)
        : dragged(pose, [to[0] - from[0], to[1] - from[1]], canTurn && !event.shiftKey),
    );
  });
  image.addEventListener(
    'wheel',
    (event) => {
      // A plain turn of the wheel is left to scroll the page.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const step =
        Math.sign(event.deltaY) * Math.min(ZOOM.longestWheelStep, Math.abs(event.deltaY));
      change((pose) => zoomed(pose, Math.exp(-ZOOM.perWheelPixel * step), placeOf(event)));
    },
    { passive: false },
  );
  image.addEventListener('dblclick', (event) => change((pose) => zoomed(pose, 2, placeOf(event))));
  image.addEventListener('keydown', (event) => {
    const drag = KEY_TO_DRAG[event.key];
    if (!drag) return;
    event.preventDefault();
    change((pose) => dragged(pose, drag, canTurn && !event.shiftKey));
  });
}

export function createZoomButtons(change: ChangePose): HTMLElement {
  const zoomBy = (factor: number) => () => change((pose) => zoomed(pose, factor));
  return html(
    'div',
    { class: 'sw-zoom' },
    iconButton('Zoom in', 'M3 8h10M8 3v10', zoomBy(ZOOM.perClick)),
    iconButton('Zoom out', 'M3 8h10', zoomBy(1 / ZOOM.perClick)),
    iconButton('Reset the view', 'M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3', () =>
      change(() => HOME),
    ),
  );
}
