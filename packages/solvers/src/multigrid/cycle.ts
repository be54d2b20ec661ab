import type { MultigridHints } from '@slabwise/core';
import type { StoredMatrix, Transfer } from '@slabwise/sparse';
import type { Preconditioner } from '../iterative/krylov.js';
import { coarseSpace, type CoarseSpace } from './coarse-space.js';
import { strengthOf } from './damping.js';
import { coarserGrid, interpolate, type Grid } from './interpolation.js';
import { mergeCoincident } from './merging.js';
import type { Sweep, Sweeps } from './sweeps.js';
import { timeSplitting, type TimeSplitting } from './time-splitting.js';

/** A level with no more unknowns than this is solved exactly. */
const COARSEST_UNKNOWNS = 400;
/** A grid that keeps more than this share of the nodes is passed over. */
const LEAST_REDUCTION = 0.7;
/** Many small parts never coarsen. */
const MOST_DOUBLINGS = 4;

interface Level {
  readonly matrix: StoredMatrix;
  readonly positions: Float64Array;
  /** The next coarser one. */
  readonly grid: Grid;
  readonly discontinuous?: boolean;
  /** 1 for the nodes of the strip along the cut, on which sweeps by nodes stall. */
  readonly inStrip: Uint8Array;
  /** If given, the strip is swept by these, and not solved as a whole. */
  readonly clusters?: MultigridHints['clusters'];
  /** If given, the strip is solved one instant at a time. */
  readonly splitting?: TimeSplitting;
}

/** A V-cycle with Galerkin coarse matrices. It smooths only on the way up, and so needs no residuals. */
export function multigridCycle(
  sweeps: Sweeps,
  matrix: StoredMatrix,
  positions: Float64Array,
  hints: MultigridHints,
): Preconditioner {
  const inStrip = new Uint8Array(matrix.nodeCount);
  for (const node of hints.stiffNodes) inStrip[node] = 1;
  // In two dimensions the strip is a band, whose whole LU costs little.
  const isShell = hints.origin.length > 2;
  const clusters = isShell ? hints.clusters : undefined;
  const splitting = isShell && hints.time ? timeSplitting(sweeps.arena, hints.time) : undefined;
  const { discontinuous } = hints;
  const level = { matrix, positions, grid: hints, discontinuous, inStrip, clusters, splitting };
  return isSmall(matrix) ? exactSolve(sweeps, level) : cycleFrom(sweeps, level);
}

function isSmall({ nodeCount, blockSize }: StoredMatrix): boolean {
  return nodeCount * blockSize <= COARSEST_UNKNOWNS;
}

function exactSolve(sweeps: Sweeps, { matrix, positions }: Level): Preconditioner {
  const solve = sweeps.together(matrix, nodesWhere(new Uint8Array(matrix.nodeCount), 0), positions);
  return (x, b) => {
    sweeps.arena.values.fill(0, x, x + matrix.nodeCount * matrix.blockSize);
    solve(x, b);
  };
}

function cycleFrom(sweeps: Sweeps, level: Level, finerConvection?: number): Preconditioner {
  const { arena } = sweeps;
  const { matrix, inStrip } = level;
  const { blockSize } = matrix;
  const coarsened = coarsen(level);
  if (!coarsened) return exactSolve(sweeps, level);
  const { space, grid } = coarsened;
  const prolongation = arena.storeTransfer(space.prolongation);
  const restriction = arena.storeTransfer(space.restriction);
  const coarseMatrix = arena.galerkinProduct(restriction, matrix, prolongation);
  const coarse: Level = {
    matrix: coarseMatrix,
    positions: space.positions,
    grid,
    inStrip: new Uint8Array(coarseMatrix.nodeCount),
    splitting: level.splitting,
  };
  // In three dimensions a coarse strip's LU costs more than it saves.
  const keepsStrip = grid.origin.length < 3 || level.discontinuous;
  if (keepsStrip) markSources(space.prolongation, inStrip, coarse.inStrip);
  const convection = strengthOf(arena, matrix, finerConvection);
  const isLast = isSmall(coarseMatrix) || !coarseMatrix.relaxable;
  const solveCoarse = isLast ? exactSolve(sweeps, coarse) : cycleFrom(sweeps, coarse, convection);
  const sweepBulk = sweeps.byNodes(matrix, nodesWhere(inStrip, 0), convection);
  const sweepStrip = stripSweep(sweeps, level);

  const coarseSize = coarseMatrix.nodeCount * blockSize;
  const coarseX = arena.allocate(coarseSize);
  const coarseB = arena.allocate(coarseSize);
  return (x, b) => {
    arena.applyTransfer(restriction, blockSize, b, coarseB);
    solveCoarse(coarseX, coarseB);
    arena.applyTransfer(prolongation, blockSize, coarseX, x);
    sweepBulk(x, b);
    sweepStrip?.(x, b);
  };
}

/** The next space, and the grid for the one after it. */
function coarsen(level: Level): { space: CoarseSpace; grid: Grid } | undefined {
  const { matrix, positions } = level;
  let { grid } = level;
  const dimension = grid.origin.length;
  if (level.discontinuous) {
    return { space: coarseSpace(matrix, mergeCoincident(grid, positions), dimension), grid };
  }
  for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    const space = coarseSpace(matrix, interpolate(grid, positions), dimension);
    grid = coarserGrid(grid);
    if (space.positions.length <= LEAST_REDUCTION * positions.length) return { space, grid };
  }
  return undefined;
}

function stripSweep(
  sweeps: Sweeps,
  { matrix, positions, inStrip, clusters, splitting }: Level,
): Sweep | undefined {
  if (clusters) return sweeps.byClusters(matrix, clusters);
  const strip = nodesWhere(inStrip, 1);
  return strip.length > 0 ? sweeps.together(matrix, strip, positions, splitting) : undefined;
}

/** Marks the coarse nodes from which marked fine nodes are interpolated. */
function markSources({ starts, columns }: Transfer, fine: Uint8Array, coarse: Uint8Array): void {
  for (let node = 0; node < fine.length; node++) {
    if (!fine[node]) continue;
    for (let k = starts[node]; k < starts[node + 1]; k++) coarse[columns[k]] = 1;
  }
}

function nodesWhere(flags: Uint8Array, value: number): Int32Array {
  const nodes = new Int32Array(flags.length);
  let count = 0;
  for (let node = 0; node < flags.length; node++) if (flags[node] === value) nodes[count++] = node;
  return nodes.subarray(0, count);
}
