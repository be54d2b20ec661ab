import type { Mesh } from '@slabwise/core';
import { FIRST_SPLIT_LABEL } from '../polytopes/polytope.js';

/** The lengths that steer the work on one cell, and what has happened in it so far. */
export interface Work {
  /** Things that are closer than this coincide. */
  readonly tolerance: number;
  /** What round-off alone can do to a computed vertex. */
  readonly roundOff: number;
  /** Boxes are not bisected below this. */
  readonly finest: number;
  nextLabel: number;
  /** A budget ran out, so the order is not assured. Later budgets are small, to bound the time. */
  strained: boolean;
}

/** Relative to the cell size. It is not a round number, so that no likely offset ties with it. */
const COINCIDENCE = 0.77e-12;
/** Relative to the largest coordinate. */
const COORDINATE_NOISE = 32 * Number.EPSILON;
const FINEST_BOX = 1e-6;

/** One tolerance serves the whole mesh, so that neighbours decide alike. */
export function toleranceOf(mesh: Mesh): number {
  const largest = Math.max(...mesh.lower.map(Math.abs), ...mesh.upper.map(Math.abs));
  return Math.max(COINCIDENCE * mesh.cellSize, COORDINATE_NOISE * largest);
}

export function startWork(tolerance: number, cellSize: number): Work {
  return {
    tolerance,
    roundOff: tolerance / 8,
    finest: Math.max(FINEST_BOX * cellSize, 64 * tolerance),
    nextLabel: FIRST_SPLIT_LABEL,
    strained: false,
  };
}

export function takeLabel(work: Work): number {
  work.nextLabel += 2;
  return work.nextLabel - 2;
}
