import type { Block, Contents } from './contents.js';
import type { ElementType } from './element-types.js';

export const VERSION_2_SECTIONS: Readonly<Record<string, (contents: Contents) => void>> = {
  $Nodes: (contents) => readNodes(contents, false),
  $ParametricNodes: (contents) => readNodes(contents, true),
  $Elements: readElements,
};

/** These counts are text even in a binary file. */
function readCount(contents: Contents, things: string): number {
  const count = contents.count(things, contents.cursor.integer(`the number of ${things}`));
  if (contents.cursor.binary) contents.cursor.nextLine();
  return count;
}

function readNodes(contents: Contents, parametric: boolean): void {
  for (let left = readCount(contents, 'nodes'); left > 0; left--) {
    contents.addNode(contents.integer('a node tag'));
    if (!parametric) continue;
    const dimension = contents.integer("an entity's dimension");
    contents.integer('an entity tag');
    contents.skipReals(dimension === 1 || dimension === 2 ? dimension : 0, 'a parameter');
  }
}

function readElements(contents: Contents): void {
  const keyToBlock = new Map<number, Block>();
  const readRest = (type: ElementType, tagCount: number): void => {
    const group = tagCount > 0 ? Math.abs(contents.integer('a physical tag')) : 0;
    for (let tag = 1; tag < tagCount; tag++) contents.integer("an element's tag");
    const key = 4 * group + type.dimension;
    if (!keyToBlock.has(key)) {
      keyToBlock.set(key, contents.startBlock(type.dimension, group ? [group] : []));
    }
    contents.addElement(keyToBlock.get(key)!, type);
  };

  let left = readCount(contents, 'elements');
  for (; left > 0 && !contents.cursor.binary; left--) {
    contents.integer('an element number');
    readRest(contents.readType(), contents.count('tags'));
  }
  while (left > 0) {
    const [type, run, tagCount] = [
      contents.readType(),
      contents.count('elements'),
      contents.count('tags'),
    ];
    for (let index = 0; index < run; index++, left--) {
      contents.integer('an element number');
      readRest(type, tagCount);
    }
  }
}
