import type { Contents } from './contents.js';

export const VERSION_4_SECTIONS: Readonly<Record<string, (contents: Contents) => void>> = {
  $Entities: (contents) => readEntities(contents, false),
  $PartitionedEntities: readPartitionedEntities,
  $Nodes: readNodes,
  $Elements: readElements,
};

function readTags(contents: Contents, things: string): number[] {
  return Array.from({ length: contents.count(things) }, () => contents.integer('a tag'));
}

function readEntities(contents: Contents, partitioned: boolean): void {
  const counts = ['points', 'curves', 'surfaces', 'volumes'].map((kind) => contents.count(kind));
  counts.forEach((count, dimension) => {
    for (let left = count; left > 0; left--) {
      const tag = contents.integer('an entity tag');
      // The border between two partitions carries the groups of what it divides.
      const ownsGroups = !partitioned || readParent(contents) === dimension;
      contents.skipReals(dimension === 0 ? 3 : 6, 'a bounding box');
      const groups = readTags(contents, 'physical tags').map(Math.abs);
      if (ownsGroups) contents.entityToGroups.set(`${dimension} ${tag}`, groups);
      if (dimension > 0) readTags(contents, 'bounding entities');
    }
  });
}

/** Gives the dimension of the entity that a partition's entity is a piece of. */
function readParent(contents: Contents): number {
  const dimension = contents.integer("a parent's dimension");
  contents.integer("a parent's tag");
  readTags(contents, 'partitions');
  return dimension;
}

function readPartitionedEntities(contents: Contents): void {
  contents.size('the number of partitions');
  for (let left = 2 * contents.count('ghost entities'); left > 0; left--) contents.integer('a tag');
  readEntities(contents, true);
}

/** `readBlock` gives the number of things that it read. */
function readBlocks(
  contents: Contents,
  things: string,
  readBlock: (dimension: number, entity: number) => number,
): void {
  const [blocks, stated] = [contents.count('blocks'), contents.count(things)];
  contents.size('the least tag');
  contents.size('the greatest tag');
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const dimension = contents.integer("an entity's dimension");
    if (dimension < 0 || dimension > 3) {
      throw contents.cursor.unexpected('a dimension from 0 to 3', String(dimension));
    }
    found += readBlock(dimension, contents.integer('an entity tag'));
  }
  if (found !== stated) throw contents.cursor.unexpected(`${stated} ${things}`, String(found));
}

function readNodes(contents: Contents): void {
  readBlocks(contents, 'nodes', (dimension) => {
    const parameters = contents.integer('0 or 1') ? dimension : 0;
    const tags = Array.from({ length: contents.count('nodes') }, () => contents.size('a node tag'));
    for (const tag of tags) {
      contents.addNode(tag);
      contents.skipReals(parameters, 'a parameter');
    }
    return tags.length;
  });
}

function readElements(contents: Contents): void {
  readBlocks(contents, 'elements', (dimension, entity) => {
    const [type, count] = [contents.readType(), contents.count('elements')];
    const groups = contents.entityToGroups.get(`${dimension} ${entity}`) ?? [];
    const block = contents.startBlock(type.dimension, groups);
    for (let left = count; left > 0; left--) {
      contents.size('an element tag');
      contents.addElement(block, type);
    }
    return count;
  });
}
