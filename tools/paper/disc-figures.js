import { plotSvg } from '@slabwise/io/internal';
import { encodePng } from './png.js';
import { paint, PALETTE } from './raster.js';

const WHOLE_REACH = [0.56, 1.28];
export const CONTACT_REACH = [0.18, 0.12];
/** Where `plotSvg` puts a panel's frame, so that each close-up stands over its profile. */
const PANEL = { width: 400, left: 56, frame: 324, height: 306 };

/** The snapshots alone, on a clear ground. */
export function strip(views) {
  return encodePng(
    paint(
      views.map(({ picture }) => picture),
      WHOLE_REACH,
      180,
    ),
  );
}

export function snapshots(views) {
  const [margin, column] = [15, 100];
  const height = Math.round((column * WHOLE_REACH[1]) / WHOLE_REACH[0]);
  const width = column * views.length + 2 * margin;
  return sheet(width, height + 90, 'The colliding discs', [
    image(strip(views), margin, margin, column * views.length, height),
    ...views.map(({ t }, i) => label(`t = ${t}`, margin + (i + 0.5) * column, height + 38)),
    colourBar(width / 2, height + 58),
  ]);
}

/** Close-ups with the mesh, over the profiles on x = 0. */
export function contactZone(views, mesh) {
  const [top, height] = [62, (PANEL.frame * CONTACT_REACH[1]) / CONTACT_REACH[0]];
  const closeUps = views.map(({ t, picture }, i) =>
    shifted(i * PANEL.width + PANEL.left, top, [
      label(`t = ${t}`, PANEL.frame / 2, -8),
      image(encodePng(paint([picture], CONTACT_REACH, 2 * PANEL.frame)), 0, 0, PANEL.frame, height),
      meshLines(mesh, PANEL.frame, height),
    ]),
  );
  const ticks = [-1, -0.5, 0, 0.5, 1].map((value) => ({
    value,
    label: String(value).replace('-', '−'),
  }));
  const panels = views.map(({ t, profile }) => ({
    title: `u on x = 0 at t = ${t}`,
    x: { label: 'y' },
    y: { ticks },
    series: profile.map((points) => ({ points })),
  }));
  const width = views.length * PANEL.width;
  return sheet(width, top + height + PANEL.height + 2, 'The contact zone', [
    shifted(0, top + height + 2, [plotSvg({ panels })]),
    colourBar(width / 2 + 18, 14),
    ...closeUps,
  ]);
}

function meshLines({ min, max, cells }, width, height) {
  const [columns, rows] = CONTACT_REACH.map((reach, axis) =>
    Array.from(
      { length: cells[axis] },
      (_, i) => min[axis] + ((max[axis] - min[axis]) * i) / cells[axis],
    )
      .filter((coordinate) => Math.abs(coordinate) < reach)
      .map((coordinate) => (1 + coordinate / reach) / 2),
  );
  const path = [
    ...columns.map((share) => `M${(share * width).toFixed(1)} 0v${height}`),
    ...rows.map((share) => `M0 ${((1 - share) * height).toFixed(1)}h${width}`),
    `M0 0h${width}v${height}H0z`,
  ];
  return `<path d="${path.join('')}" fill="none" stroke="#000" stroke-opacity="0.25"/>`;
}

function colourBar(centre, y) {
  const [band, half] = [6, 3 * PALETTE.length];
  return shifted(centre - half, y, [
    ...PALETTE.map(
      (colour, i) =>
        `<rect x="${i * band}" width="${band + 1}" height="14" fill="rgb(${colour})"/>`,
    ),
    label('u = −1', -28, 12),
    label('u = 1', 2 * half + 26, 12),
  ]);
}

function sheet(width, height, title, parts) {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" fill="#1f2933" font-family="Helvetica, Arial, sans-serif" font-size="14">`,
    `<title>${title}</title><rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function shifted(x, y, parts) {
  return `<g transform="translate(${x} ${y})">${parts.join('\n')}</g>`;
}

function image(png, x, y, width, height) {
  return `<image x="${x}" y="${y}" width="${width}" height="${height}" href="data:image/png;base64,${png.toString('base64')}"/>`;
}

function label(text, x, y) {
  return `<text x="${x}" y="${y}" text-anchor="middle">${text}</text>`;
}
