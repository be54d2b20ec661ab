import { formatNumber, inputError, type Mesh } from '@slabwise/core';
import { simplexMesh } from '@slabwise/mesh';
import type { Block, Contents } from './contents.js';
import { describeType, ELEMENT_CURE, elementType } from './element-types.js';
import { readSections } from './sections.js';

/** How far z may vary in a 2D mesh, relative to its extent. */
const FLATNESS = 1e-9;
/** These keep their meaning, so a group that has one of them goes by its number. */
const RESERVED_NAMES = ['all'];
const PHYSICAL_HINT = 'Once a model has physical groups, Gmsh saves only the elements in them';

/** The mesh of a Gmsh file: version 2.2 or 4.1, ASCII or binary. */
export function readGmsh(bytes: Uint8Array): Mesh {
  if (bytes.length === 0) throw inputError('the file is empty. Save the mesh again.');
  const contents = readSections(bytes);
  checkTypes(contents);
  const blocks = contents.blocks.filter(({ nodeTags }) => nodeTags.length > 0);
  const dimension = blocks.reduce((most, block) => Math.max(most, block.dimension), 0);
  if (dimension < 2) {
    throw inputError(
      `the file has no triangles or tetrahedra. Mesh with -2 or -3. ${PHYSICAL_HINT}, so add a Physical Surface or Volume.`,
    );
  }
  const nodesOf = (block: Block): number[] => block.nodeTags.map((tag) => nodeOf(contents, tag));
  const cellBlocks = blocks.filter((block) => block.dimension === dimension);
  const listed = cellBlocks.flatMap(nodesOf);
  const cells = cellBlocks.length > 1 ? withoutRepeats(listed, dimension + 1) : listed;

  const nameToBlocks = new Map<string, Block[]>();
  for (const block of blocks.filter((each) => each.dimension === dimension - 1)) {
    for (const group of block.groups) {
      const given = contents.groupToName.get(`${block.dimension} ${group}`);
      const name = given && !RESERVED_NAMES.includes(given) ? given : String(group);
      if (!nameToBlocks.has(name)) nameToBlocks.set(name, []);
      nameToBlocks.get(name)!.push(block);
    }
  }
  const boundaries = new Map([...nameToBlocks].map(([name, own]) => [name, own.flatMap(nodesOf)]));
  const points = dimension === 3 ? contents.coordinates : flatten(contents.coordinates, cells);
  return simplexMesh({ dimension, points, cells, boundaries });
}

function checkTypes({ unsupportedTypes }: Contents): void {
  if (unsupportedTypes.size === 0) return;
  const names = [...unsupportedTypes]
    .toSorted((a, b) => elementType(b)!.dimension - elementType(a)!.dimension)
    .map(describeType);
  throw inputError(`the mesh has unsupported elements: ${names.join(', ')}. ${ELEMENT_CURE}`);
}

function nodeOf({ tagToNode }: Contents, tag: number): number {
  const node = tagToNode.get(tag);
  if (node !== undefined) return node;
  throw inputError(`an element uses node ${tag}, which is not defined. Export the file again.`);
}

/** Version 2 lists an element once for each of its physical groups. */
function withoutRepeats(cells: readonly number[], width: number): number[] {
  const kept: number[] = [];
  const firstNodeToStarts: number[][] = [];
  for (let at = 0; at < cells.length; at += width) {
    const nodes = cells.slice(at, at + width).toSorted((a, b) => a - b);
    const starts = (firstNodeToStarts[nodes[0]] ??= []);
    if (starts.some((start) => nodes.every((node, k) => kept[start + k] === node))) continue;
    starts.push(kept.length);
    kept.push(...nodes);
  }
  return kept;
}

/** Drops z, which the cells must share. */
function flatten(coordinates: readonly number[], cells: readonly number[]): number[] {
  const [width, depth, height] = [0, 1, 2].map((axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (const node of cells) {
      least = Math.min(least, coordinates[3 * node + axis]);
      most = Math.max(most, coordinates[3 * node + axis]);
    }
    return most - least;
  });
  if (height > FLATNESS * Math.max(width, depth)) {
    throw inputError(
      `the file has triangles whose z varies by ${formatNumber(height)}, and no tetrahedra. Put a 2D mesh in the plane z = 0, or mesh a 3D one with -3. ${PHYSICAL_HINT}, so add a Physical Volume.`,
    );
  }
  return coordinates.filter((_, at) => at % 3 < 2);
}
