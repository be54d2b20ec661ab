type Vector = readonly number[];

/** How the user has turned and moved the view. The shift is in units of the image's height. */
export interface Pose {
  readonly yaw: number;
  readonly pitch: number;
  readonly zoom: number;
  readonly shift: readonly [across: number, down: number];
}

export const HOME: Pose = { yaw: 1.05, pitch: 0.55, zoom: 1, shift: [0, 0] };

export interface Viewport {
  readonly width: number;
  readonly height: number;
  /** Kept free around the mesh's box. */
  readonly margin: number;
}

/** A parallel projection of a box that has a corner at the origin. In 3D, z points up. */
export class Camera {
  /** Unit vectors: to the right, upwards, and towards the eye. */
  readonly axes: readonly Vector[];
  /** Pixels per unit of length. */
  readonly scale: number;
  /** Where the origin falls: across, down, and in depth. */
  private readonly origin: Vector;

  constructor(size: Vector, pose: Pose, { width, height, margin }: Viewport) {
    const isFlat = size[2] === 0;
    // The fit is that of the first view, so that turning does not change the size.
    const [wide, tall] = extentsAtHome(size);
    const fit = Math.min((width - 2 * margin) / wide, (height - 2 * margin) / tall);
    this.axes = axesOf(pose, isFlat);
    this.scale = pose.zoom * Math.max(fit, 1 / Math.max(wide, tall));
    const [right, up, near] = this.axes.map((axis) => (this.scale * dot(axis, size)) / 2);
    const [across, down] = pose.shift;
    this.origin = [width / 2 + across * height - right, height / 2 + down * height + up, -near];
  }

  /** Writes the pixel and the depth of the point that starts at `from`. */
  project(points: ArrayLike<number>, from: number, out: Float64Array, to: number): void {
    const { axes, origin, scale } = this;
    out[to] = origin[0] + scale * dot(axes[0], points, from);
    out[to + 1] = origin[1] - scale * dot(axes[1], points, from);
    out[to + 2] = origin[2] + scale * dot(axes[2], points, from);
  }

  pixelOf(point: Vector): Float64Array {
    const pixel = new Float64Array(3);
    this.project(point, 0, pixel, 0);
    return pixel;
  }

  pointAt(x: number, y: number, depth: number): number[] {
    const { axes, origin, scale } = this;
    const amounts = [x - origin[0], origin[1] - y, depth - origin[2]];
    return [0, 1, 2].map(
      (i) => axes.reduce((sum, axis, k) => sum + axis[i] * amounts[k], 0) / scale,
    );
  }
}

/** The width and the height of the box as it is first seen. */
export function extentsAtHome(size: Vector): number[] {
  return axesOf(HOME, size[2] === 0).map((axis) => dot(axis.map(Math.abs), size));
}

function axesOf({ yaw, pitch }: Pose, isFlat: boolean): Vector[] {
  const [turn, tilt] = isFlat ? [0, Math.PI / 2] : [yaw, pitch];
  const [sine, cosine] = [Math.sin(turn), Math.cos(turn)];
  const [rise, run] = [Math.sin(tilt), isFlat ? 0 : Math.cos(tilt)];
  return [
    [cosine, sine, 0],
    [-sine * rise, cosine * rise, run],
    [sine * run, -cosine * run, rise],
  ];
}

export function dot(a: Vector, b: ArrayLike<number>, from = 0): number {
  return a[0] * b[from] + a[1] * b[from + 1] + a[2] * b[from + 2];
}
