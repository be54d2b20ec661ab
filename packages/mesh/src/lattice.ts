import { inputError, type Mesh, type Point } from '@slabwise/core';

export interface GridOptions {
  /** Opposite corners, with two or three coordinates each. */
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** How many boxes lie along each axis. */
  readonly cells: readonly number[];
}

/** Equal boxes, numbered with the first axis fastest. */
export interface Lattice extends Pick<
  Mesh,
  'dimension' | 'lower' | 'upper' | 'names' | 'traverse'
> {
  readonly boxCount: number;
  readonly spacing: readonly number[];
  /** For each axis, how far off a face a point may be and still lie on it, in units of a box. */
  readonly slack: readonly number[];
  /** Writes a box's lowest corner. */
  origin(box: number, out: Float64Array): void;
  /** Writes some of a box's corners. Bit k of each is set if it is the upper one along axis k. */
  corners(box: number, which: readonly number[], out: Float64Array): void;
  /** Side 2k + s is the lower (s = 0) or upper (s = 1) one along axis k. Gives -1 at a wall. */
  neighbour(box: number, side: number): number;
  sideNames(side: number): readonly string[];
  boxesAt(point: Point): number[];
}

const MOST_CELLS = 50_000_000;
/** The shortest edge, relative to the coordinates, that leaves a cell about five digits. */
const LEAST_RELATIVE_SPACING = 1e-11;
/** Products of three lengths must neither overflow nor vanish. */
const LENGTH_RANGE = 1e50;
const ON_FACE_TOLERANCE = 1e-12;
const AXES = 'xyz';

export function createLattice(options: GridOptions, cellsPerBox: number): Lattice {
  checkGrid(options, cellsPerBox);
  const [lower, upper, counts] = [[...options.min], [...options.max], [...options.cells]];
  const dimension = lower.length;
  const spacing = counts.map((count, axis) => (upper[axis] - lower[axis]) / count);
  const strides = counts.map((_, axis) => product(counts.slice(0, axis)));
  const slack = spacing.map((step, axis) => {
    const roundOff = 8 * Number.EPSILON * Math.max(-lower[axis], upper[axis]);
    return Math.max(ON_FACE_TOLERANCE, roundOff / step);
  });
  const sides = counts.flatMap((_, axis) => [`${AXES[axis]}min`, `${AXES[axis]}max`]);
  const sideToNames = sides.map((side) => ['walls', side]);
  const [columns, rows] = counts;
  const boxToWalls = wallMasks(counts);
  const sideToStep = Int32Array.from(sides, (_, side) => (side & 1 ? 1 : -1) * strides[side >> 1]);
  const coordinate = (axis: number, index: number): number => lower[axis] + index * spacing[axis];

  return {
    dimension,
    lower,
    upper,
    spacing,
    slack,
    boxCount: product(counts),
    names: ['walls', ...sides],
    sideNames: (side) => sideToNames[side],
    origin(box, out) {
      const row = (box / columns) | 0;
      const layer = (row / rows) | 0;
      out[0] = coordinate(0, box - row * columns);
      out[1] = coordinate(1, row - layer * rows);
      if (dimension === 3) out[2] = coordinate(2, layer);
    },
    corners(box, which, out) {
      for (let axis = 0, rest = box; axis < dimension; axis++) {
        const next = (rest / counts[axis]) | 0;
        const index = rest - next * counts[axis];
        const low = coordinate(axis, index);
        const high = coordinate(axis, index + 1);
        for (let corner = 0; corner < which.length; corner++) {
          out[corner * dimension + axis] = (which[corner] >> axis) & 1 ? high : low;
        }
        rest = next;
      }
    },
    neighbour: (box, side) => ((boxToWalls[box] >> side) & 1 ? -1 : box + sideToStep[side]),
    boxesAt(point) {
      let boxes = [0];
      for (let axis = 0; axis < dimension; axis++) {
        const position = (point[axis] - lower[axis]) / spacing[axis];
        const first = Math.max(0, Math.floor(position - slack[axis]));
        const last = Math.min(counts[axis] - 1, Math.floor(position + slack[axis]));
        const extended: number[] = [];
        for (let index = first; index <= last; index++) {
          for (const box of boxes) extended.push(box + index * strides[axis]);
        }
        boxes = extended;
      }
      return boxes;
    },
    traverse(decide, accept) {
      const [from, to] = [Int32Array.of(0, 0, 0), Int32Array.of(columns, rows, counts[2] ?? 1)];
      const [low, high] = [new Float64Array(dimension), new Float64Array(dimension)];
      const acceptAll = (verdict: ReturnType<typeof decide>): void => {
        for (let layer = from[2]; layer < to[2]; layer++) {
          for (let row = from[1]; row < to[1]; row++) {
            const base = (layer * rows + row) * columns;
            for (let box = base + from[0], end = base + to[0]; box < end; box++)
              accept(box, verdict);
          }
        }
      };
      const visit = (): void => {
        let widest = 0;
        for (let axis = 0; axis < dimension; axis++) {
          low[axis] = coordinate(axis, from[axis]);
          high[axis] = coordinate(axis, to[axis]);
          if (to[axis] - from[axis] >= to[widest] - from[widest]) widest = axis;
        }
        const verdict = decide(low, high);
        const start = from[widest];
        const end = to[widest];
        if (verdict !== undefined || end - start === 1) return acceptAll(verdict);
        to[widest] = (start + end) >> 1;
        visit();
        from[widest] = to[widest];
        to[widest] = end;
        visit();
        from[widest] = start;
      };
      visit();
    },
  };
}

/** For each box, a bit for each of its sides that is a wall. */
function wallMasks(counts: readonly number[]): Uint8Array {
  const masks = new Uint8Array(product(counts));
  let stride = 1;
  counts.forEach((count, axis) => {
    for (let start = 0; start < masks.length; start += stride * count) {
      for (let box = start; box < start + stride; box++) {
        masks[box] |= 1 << (2 * axis);
        masks[box + stride * (count - 1)] |= 2 << (2 * axis);
      }
    }
    stride *= count;
  });
  return masks;
}

export function product(factors: readonly number[]): number {
  return factors.reduce((result, factor) => result * factor, 1);
}

function checkGrid(options: GridOptions, cellsPerBox: number): void {
  const { min, max, cells } = options;
  if (min?.length !== 2 && min?.length !== 3) {
    throw inputError('give two or three coordinates.', { path: ['min'] });
  }
  for (const key of ['min', 'max', 'cells'] as const) {
    if (options[key]?.length !== min.length) {
      throw inputError(`give ${min.length} numbers, as min has.`, { path: [key] });
    }
    const axis = options[key].findIndex((value) => !Number.isFinite(value));
    if (axis >= 0) throw inputError('give a finite number.', { path: [key, axis] });
  }
  cells.forEach((count, axis) => {
    if (!Number.isInteger(count) || count < 1) {
      throw inputError(`give a whole number of cells, at least 1, not ${count}.`, {
        path: ['cells', axis],
      });
    }
  });
  const total = product(cells) * cellsPerBox;
  if (total > MOST_CELLS) {
    throw inputError(`${total} cells are more than the limit of ${MOST_CELLS}. Use fewer.`, {
      path: ['cells'],
    });
  }
  cells.forEach((count, axis) => checkExtent(min[axis], max[axis], count, axis));
}

function checkExtent(min: number, max: number, count: number, axis: number): void {
  const path = ['max', axis];
  if (max <= min) throw inputError(`max (${max}) must be greater than min (${min}).`, { path });
  const step = (max - min) / count;
  if (step < 1 / LENGTH_RANGE || max - min > LENGTH_RANGE) {
    throw inputError('lengths must lie between 1e-50 and 1e50. Choose another unit.', { path });
  }
  if (step < LEAST_RELATIVE_SPACING * Math.max(-min, max)) {
    throw inputError(
      'the cells are so small for their distance from the origin that round-off would blur them. Move the mesh nearer to the origin.',
      { path },
    );
  }
}
