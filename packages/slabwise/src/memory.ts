import { inputError, type Mesh, type Solid, type SystemSize } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';
import { weakFormOf } from '@slabwise/time-schemes/internal';

/** For a solver that does not say what it needs, so many times the matrix. */
const SOLVER_COPIES = 7;
/** For each DOF: its constraints, numberings and vectors, and the rules of the cuts. */
const BYTES_PER_NODE = 700;
/** The matrix is summed in one WebAssembly memory, beside its pattern. */
const LARGEST_MATRIX = 3.4e9;
const BOXES_PER_AXIS = 32;
/** Below this, an estimate for the whole mesh is as good as one for the domain. */
const SMALL = 5e8;

export interface SlabSize {
  readonly unknowns: number;
  /** The memory that a thread needs to work on one slab. */
  readonly bytes: number;
}

/** Refuses a problem whose slabs cannot fit, before anything large is allocated. */
export function checkMemory(simulation: Simulation, available: number): SlabSize {
  const { mesh, domain, time } = simulation;
  let size = slabSize(simulation, 1);
  if (domain && size.bytes > Math.min(SMALL, available))
    size = slabSize(simulation, shareOfMesh(mesh, domain.at(time?.points[0] ?? 0)));
  if (size.bytes <= available) return size;
  const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  const need = Number.isFinite(size.bytes)
    ? `some ${gigabytes(size.bytes)} of memory, and the limit is ${gigabytes(available)}`
    : `a matrix of some ${gigabytes(size.matrixBytes)}, which with its solver outgrows the 4 GB of a WebAssembly memory`;
  throw inputError(
    `a slab of about ${Number(size.unknowns.toPrecision(2))} unknowns needs ${need}. Use fewer cells, or a lower space.order or time.order. Of the solvers, auto needs the least.`,
    { path: ['mesh', 'cells'], code: 'too-large' },
  );
}

function slabSize(simulation: Simulation, share: number): SlabSize & SystemSize {
  const { mesh, space, time, solver } = simulation;
  const { dimension, cellCount, cellShape } = mesh;
  const blockSize = (time?.scheme.order ?? 0) + 1;
  const cellsPerCube = cellShape === 'cube' ? 1 : dimension === 2 ? 2 : 6;
  const phases = {
    inside: { nodes: 0, neighbours: 0, components: 0 },
    outside: { nodes: 0, neighbours: 0, components: 0 },
  };
  for (const { order, components, phase = 'inside' } of weakFormOf(simulation).fields) {
    phases[phase].components += components;
    const cellNodes = space.element(mesh, order).size;
    const cells = cellCount * (phase === 'inside' ? share : 1 - share);
    phases[phase].nodes +=
      components * cells * (space.continuous ? order ** dimension / cellsPerCube : cellNodes);
    // On average a node of a grid meets (p + 2)^d others. A discontinuous one meets its cell's and the neighbours'.
    phases[phase].neighbours +=
      components * (space.continuous ? (order + 2) ** dimension : cellNodes * (mesh.faceCount + 1));
  }
  const nodeCount = phases.inside.nodes + phases.outside.nodes;
  const neighbours = Math.max(phases.inside.neighbours, phases.outside.neighbours);
  const matrixBytes = 8 * nodeCount * neighbours * blockSize ** 2;
  const size = {
    dimension,
    nodeCount,
    blockSize,
    matrixBytes,
    components: Object.values(phases)
      .map((phase) => phase.components)
      .filter(Boolean),
  };
  const solverBytes =
    matrixBytes > LARGEST_MATRIX
      ? Infinity
      : (solver.bytesFor?.(size) ?? SOLVER_COPIES * matrixBytes);
  return {
    ...size,
    unknowns: nodeCount * blockSize,
    bytes: matrixBytes + solverBytes + nodeCount * (BYTES_PER_NODE + 16 * neighbours),
  };
}

/** The share of the mesh's bounding box that the solid may meet. */
function shareOfMesh({ dimension, lower, upper }: Mesh, solid: Solid): number {
  const boxes = BOXES_PER_AXIS ** dimension;
  let met = 0;
  for (let box = 0; box < boxes; box++) {
    const corner = (side: number): number[] =>
      lower.map((least, axis) => {
        const index = Math.floor(box / BOXES_PER_AXIS ** axis) % BOXES_PER_AXIS;
        return least + ((upper[axis] - least) * (index + side)) / BOXES_PER_AXIS;
      });
    if (solid.localise(corner(0), corner(1)) !== false) met++;
  }
  return met / boxes;
}
