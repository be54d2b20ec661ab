import { inputError, type Mesh, type Solid } from '@slabwise/core';
import type { Simulation } from '@slabwise/time-schemes';

/** A slab holds its matrix, a constrained copy, and a factorisation several times as large. */
const MATRIX_COPIES = 8;
const BOXES_PER_AXIS = 16;

/** Refuses a problem whose slabs cannot fit, before anything large is allocated. */
export function checkMemory({ mesh, domain, space, time }: Simulation, available: number): void {
  const { dimension, cellCount, cellShape } = mesh;
  const cellsPerCube = cellShape === 'cube' ? 1 : dimension === 2 ? 2 : 6;
  const blockSize = (time?.scheme.order ?? 0) + 1;
  // On average a node meets (p + 2)^d others, in a dense block each.
  const nodes = (cellCount / cellsPerCube) * space.order ** dimension;
  const onWholeMesh = MATRIX_COPIES * 8 * nodes * (space.order + 2) ** dimension * blockSize ** 2;
  if (onWholeMesh <= available) return;

  const share = domain ? shareOfMesh(mesh, domain.at(time?.points[0] ?? 0)) : 1;
  if (share * onWholeMesh <= available) return;
  const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;
  throw inputError(
    `a slab of about ${Number((share * nodes * blockSize).toPrecision(2))} unknowns needs some ${gigabytes(share * onWholeMesh)} of memory, and the limit is ${gigabytes(available)}. Use fewer cells, or a lower space.order or time.order.`,
    { path: ['mesh', 'cells'], code: 'too-large' },
  );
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
