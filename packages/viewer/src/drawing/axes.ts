import { AXIS_NAMES } from '../channels.js';
import type { PackedMesh } from '../recording.js';
import { createScale } from '../scale.js';
import { cssColour } from './colours.js';
import type { Easel } from './easel.js';

/** In the page's pixels. */
const FONT_SIZE = 11;
const TRIAD = { inset: 36, length: 20, label: 28 };
const LEAST_LABEL_SPACING = [44, 22];

/** Numbers along two edges of a 2D mesh, or the directions of the axes in 3D. */
export function drawAxes(context: CanvasRenderingContext2D, easel: Easel, mesh: PackedMesh): void {
  context.font = `${FONT_SIZE * easel.density}px system-ui, sans-serif`;
  context.fillStyle = context.strokeStyle = cssColour(easel.palette.ink);
  context.lineWidth = easel.density;
  context.globalAlpha = 0.65;
  if (mesh.lower.length === 3) drawTriad(context, easel);
  else for (const axis of [0, 1]) drawNumbers(context, easel, mesh, axis);
}

function drawTriad(context: CanvasRenderingContext2D, { camera, raster, density }: Easel): void {
  const [right, up] = camera.axes;
  const at = (axis: number, length: number): [number, number] => [
    density * (TRIAD.inset + length * right[axis]),
    raster.height - density * (TRIAD.inset + length * up[axis]),
  ];
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.beginPath();
  for (let axis = 0; axis < 3; axis++) {
    context.moveTo(...at(axis, 0));
    context.lineTo(...at(axis, TRIAD.length));
    context.fillText(AXIS_NAMES[axis], ...at(axis, TRIAD.label));
  }
  context.stroke();
}

function drawNumbers(
  context: CanvasRenderingContext2D,
  { camera, density }: Easel,
  { lower, upper, quantum }: PackedMesh,
  axis: number,
): void {
  const ticks = createScale([lower[axis], upper[axis]], {}).ticks.filter(
    ({ value }) => value >= lower[axis] && value <= upper[axis],
  );
  if (ticks.length < 2) return;
  const spacing = ((ticks[1].value - ticks[0].value) / quantum) * camera.scale;
  const stride = Math.ceil((LEAST_LABEL_SPACING[axis] * density) / spacing);
  const zero = ticks.findIndex(({ value }) => value === 0);
  context.textAlign = axis ? 'right' : 'center';
  context.textBaseline = axis ? 'middle' : 'top';
  for (const { value, label } of ticks.filter((_, k) => (k - Math.max(zero, 0)) % stride === 0)) {
    const [x, y] = camera.pixelOf([0, 0, 0].with(axis, (value - lower[axis]) / quantum));
    context.fillText(label, x - axis * 5 * density, y + (1 - axis) * 6 * density);
  }
}
