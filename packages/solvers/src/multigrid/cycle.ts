import type { MultigridHints } from '@slabwise/core';
import {
  coarseSpace,
  type CoarseSpace,
  type Grid,
  type NodeList,
  type StoredMatrix,
} from '@slabwise/sparse/internal';
import type { Preconditioner } from '../iterative/krylov.js';
import { strengthOf } from './damping.js';
import { sweepByNodes, sweepTogether, type Placement, type Sweep, type Traits } from './sweeps.js';
import { timeSplitting, type TimeSplitting } from './time-splitting.js';

/** A level with no more unknowns than this is solved exactly. */
const COARSEST_UNKNOWNS = 400;
/** A grid that keeps more than this share of the nodes is passed over. */
const LEAST_REDUCTION = 0.7;
/** Many small parts never coarsen. */
const MOST_DOUBLINGS = 4;
/** An axis whose spacing is more than this multiple of the least waits for the others. */
const ANISOTROPY = 1.5;
const NO_NODES: NodeList = { offset: 0, count: 0 };

interface Level extends Placement, Traits {
  readonly matrix: StoredMatrix;
  /** The next coarser one. */
  readonly grid: Grid;
  readonly discontinuous?: boolean;
  readonly isCoarse?: boolean;
  /** The nodes along the cut, on which sweeps by nodes stall. They may repeat. */
  readonly strip: NodeList;
  /** If given, the strip is swept by these, and not solved as a whole. */
  readonly clusters?: MultigridHints['clusters'];
  /** If given, the strip is solved one instant at a time. */
  readonly splitting?: TimeSplitting;
}

export interface Cycle {
  readonly precondition: Preconditioner;
  /** On the finest level alone. */
  readonly sweepStrip?: Sweep;
}

/** A V-cycle with Galerkin coarse matrices. It smooths only on the way up, and so needs no residuals. */
export function multigridCycle(
  matrix: StoredMatrix,
  { convection, diagonal }: Traits,
  positions: Float64Array,
  hints: MultigridHints,
): Cycle {
  const { arena } = matrix;
  const dimension = hints.origin.length;
  // In two dimensions the strip is a band, whose whole LU costs little.
  const isShell = dimension > 2;
  return cycleFrom({
    matrix,
    convection,
    diagonal,
    positions: arena.storeNumbers(positions),
    dimension,
    grid: hints,
    discontinuous: hints.discontinuous,
    strip: arena.storeList(hints.stiffNodes),
    clusters: isShell ? hints.clusters : undefined,
    splitting: isShell && hints.time ? timeSplitting(arena, hints.time) : undefined,
  });
}

function cycleFrom(level: Level): Cycle {
  const { matrix, dimension, convection } = level;
  const { arena, nodeCount, blockSize } = matrix;
  const isLast = nodeCount * blockSize <= COARSEST_UNKNOWNS || !matrix.relaxable;
  const coarsened = isLast ? undefined : coarsen(level);
  if (!coarsened) return { precondition: exactSolve(level) };
  const { space, grid } = coarsened;
  const { inside: strip, outside: bulk } = arena.partition(nodeCount, level.strip);
  const coarseMatrix = space.galerkinProduct();
  // In three dimensions a coarse strip's LU costs more than it saves.
  const keepsStrip = dimension < 3 || level.discontinuous;
  const solveCoarse = cycleFrom({
    matrix: coarseMatrix,
    convection: strengthOf(coarseMatrix, convection),
    diagonal: level.diagonal,
    isCoarse: true,
    positions: space.positions,
    dimension,
    grid,
    strip: keepsStrip ? space.sourcesOf(strip) : NO_NODES,
    splitting: level.splitting,
  }).precondition;
  const sweepBulk = sweepByNodes(matrix, bulk, level);
  const sweepStrip = stripSweep(level, strip);

  const coarseX = arena.allocate(space.nodeCount * blockSize);
  const coarseB = arena.allocate(space.nodeCount * blockSize);
  return {
    sweepStrip,
    precondition(x, b, precise) {
      space.restrict(b, coarseB);
      solveCoarse(coarseX, coarseB, precise);
      space.prolong(coarseX, x);
      // Coarse strips are cheap, and the error that the next level leaves is largest in them.
      if (level.isCoarse) sweepStrip?.(x, b);
      sweepBulk(x, b, precise);
      sweepStrip?.(x, b);
    },
  };
}

function exactSolve(level: Level): Preconditioner {
  const { arena, nodeCount, blockSize } = level.matrix;
  const solve = sweepTogether(level.matrix, arena.partition(nodeCount, NO_NODES).outside, level);
  return (x, b) => {
    arena.values.fill(0, x, x + nodeCount * blockSize);
    solve(x, b);
  };
}

/** The next space, and the grid for the one after it. */
function coarsen(level: Level): { space: CoarseSpace; grid: Grid } | undefined {
  const { matrix, positions } = level;
  let { grid } = level;
  if (level.discontinuous) return { space: coarseSpace(matrix, positions, grid, true), grid };
  for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    const space = coarseSpace(matrix, positions, grid);
    grid = coarserGrid(grid);
    if (space.nodeCount <= LEAST_REDUCTION * matrix.nodeCount) return { space, grid };
  }
  return undefined;
}

/** Doubles the spacing along the finest axes, in which alone sweeps smooth the error. */
function coarserGrid({ origin, spacing }: Grid): Grid {
  const limit = ANISOTROPY * Math.min(...spacing);
  return { origin, spacing: spacing.map((width) => (width <= limit ? 2 * width : width)) };
}

function stripSweep(level: Level, strip: NodeList): Sweep | undefined {
  const { matrix, clusters, splitting, convection } = level;
  if (clusters) return matrix.factorPatches(clusters.starts, clusters.nodes).relax;
  return strip.count > 0 ? sweepTogether(matrix, strip, level, splitting, convection) : undefined;
}
