export type Point = ArrayLike<number>;

/** A set that may move and change with time. */
export interface Shape {
  /** The boundary names that it can produce. */
  readonly names: readonly string[];
  /** False only if it is the same set at all times. */
  readonly moving: boolean;
  /** Absent if it suits any dimension, as a level set does. */
  readonly dimension?: number;
  at(time: number): Solid;
}

/** A shape at one instant. */
export interface Solid {
  /**
   * The solid as a Boolean tree that is right within the box, and leaves out the surfaces that
   * are certain to miss it. It is `true` or `false` where the whole box is in or out.
   */
  localise(lower: Point, upper: Point): Region;
}

export type Region =
  | boolean
  /** The points where the surface's function is negative. */
  | { readonly kind: 'below'; readonly surface: Surface }
  | { readonly kind: 'union' | 'intersection'; readonly regions: readonly Region[] }
  | { readonly kind: 'complement'; readonly region: Region }
  /** A boundary point has the name if crossing the boundary there enters or leaves the region. */
  | { readonly kind: 'named'; readonly name: string; readonly region: Region };

/** The zero set of a smooth function, which need not be a distance. */
export interface Surface {
  /** Present if the function is `normal . x - offset`, with a unit normal. It is then cut exactly. */
  readonly plane?: { readonly normal: Point; readonly offset: number };
  /** Present if the function is negative just within this circle or sphere. It is then cut in closed form. */
  readonly sphere?: {
    readonly center: Point;
    readonly radius: number;
    /** The rates at which those two change. */
    readonly velocity: Point;
    readonly growth: number;
  };
  value(point: Point): number;
  gradient(point: Point, out: Float64Array): void;
  /** The function's derivative in time. */
  rate(point: Point): number;
  /** Writes (least, most) over the box for the value, then for each component of the gradient. */
  bounds(lower: Point, upper: Point, out: Float64Array): void;
}
