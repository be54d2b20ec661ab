import { inputError, type Point } from '@slabwise/core';
import type { FaceTable } from './face-table.js';
import type { Simplices } from './simplices.js';

/** Relative to the mesh's extent along an axis. Mesh generators leave noise of about 1e-12. */
const ON_BOX_TOLERANCE = 1e-9;

export interface WallNames {
  readonly names: readonly string[];
  readonly sideToNames: ReadonlyMap<number, readonly string[]>;
}

/** A given name, such as `xmin` or `walls`, replaces the built-in one. A name that no wall has is left out. */
export function nameWalls(
  simplices: Simplices,
  faces: FaceTable,
  box: readonly [lower: Point, upper: Point],
  nameToFaces: ReadonlyMap<string, ArrayLike<number>>,
): WallNames {
  const { dimension } = simplices;
  const sideToNames = new Map<number, string[]>();
  faces.sideToOpposite.forEach((opposite, side) => opposite < 0 && sideToNames.set(side, []));
  const given = new Set<string>();
  for (const [name, listed] of nameToFaces) {
    if (name === 'all') {
      throw inputError(`the name "${name}" is reserved. Choose another.`, { path: ['boundaries'] });
    }
    const vertices = Int32Array.from(listed);
    for (let at = 0; at < vertices.length; at += dimension) {
      const names = sideToNames.get(faces.find(vertices.subarray(at, at + dimension).toSorted()));
      if (!names || names.at(-1) === name) continue;
      names.push(name);
      given.add(name);
    }
  }
  const builtIn = new Set<string>();
  for (const [side, names] of sideToNames) {
    const own = ['walls', ...boxSides(simplices, side, box)].filter((name) => !given.has(name));
    names.unshift(...own);
    for (const name of own) builtIn.add(name);
  }
  return { names: [...[...builtIn].toSorted(), ...given], sideToNames };
}

function boxSides(simplices: Simplices, side: number, box: readonly [Point, Point]): string[] {
  const { width, dimension } = simplices;
  const cell = Math.floor(side / width);
  const corners = [0, 1, 2, 3].filter((corner) => corner < width && corner !== side % width);
  return ['x', 'y', 'z'].slice(0, dimension).flatMap((letter, axis) => {
    const tolerance = ON_BOX_TOLERANCE * (box[1][axis] - box[0][axis]);
    const liesAt = (level: number): boolean =>
      corners.every((k) => Math.abs(simplices.coordinate(cell, k, axis) - level) <= tolerance);
    return [`${letter}min`, `${letter}max`].filter((_, end) => liesAt(box[end][axis]));
  });
}
