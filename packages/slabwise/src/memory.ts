import { inputError } from '@slabwise/core';
import { autoSolver } from '@slabwise/solvers';
import type { Simulation } from '@slabwise/time-schemes';
import { extentOf, slabSize, type Extent, type SlabSize } from './slab-size.js';

/** Below this, an estimate for the whole mesh is as good as one for the domain. */
const SMALL = 5e8;
const COARSENINGS = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01];

/** Refuses a problem whose slabs cannot fit, before anything large is allocated. */
export function checkMemory(
  simulation: Simulation,
  available: number,
  { solverIsFixed = false } = {},
): SlabSize {
  if (typeof available !== 'number' || !(available > 0))
    throw inputError('memoryLimit must be a positive number of bytes, such as 8e9.');
  const { mesh, domain, time } = simulation;
  let extent: Extent = { share: 1, sides: domain ? 2 * mesh.dimension : 0 };
  let size = slabSize(simulation, extent);
  if (domain && size.bytes > Math.min(SMALL, available)) {
    extent = extentOf(mesh, domain.at(time?.points[0] ?? 0));
    size = slabSize(simulation, extent);
  }
  const fits = ({ bytes }: SlabSize): boolean => bytes < Infinity && bytes <= available;
  if (fits(size)) return size;

  const coarsening = COARSENINGS.find((factor) => fits(slabSize(simulation, extent, factor)));
  const cells = coarsening
    ? `about ${Math.round(100 * coarsening)}% of the cells along each axis`
    : 'far fewer cells';
  const autoFits =
    !solverIsFixed && fits(slabSize({ ...simulation, solver: autoSolver() }, extent));
  throw inputError(
    `a slab of about ${Number(size.unknowns.toPrecision(2))} unknowns needs ${need(size, available)}. Use ${cells}, or a lower space.order or time.order.${autoFits ? ' With the solver auto it fits as it is.' : ''}`,
    { path: ['mesh', 'cells'], code: 'too-large' },
  );
}

function need({ bytes, matrixBytes }: SlabSize, available: number): string {
  const gigabytes = (count: number): string => `${Number((count / 1e9).toPrecision(2))} GB`;
  return Number.isFinite(bytes)
    ? `some ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(available)}`
    : `a matrix of some ${gigabytes(matrixBytes)}, and its solver's data then outgrow the 4 GB of a WebAssembly memory`;
}
