import type { Cursor } from '../cursor.js';
import { ELEMENT_CURE, elementType, isSimplex, type ElementType } from './element-types.js';

const MOST_NODES = 10_000_000;

/** Elements of one dimension that lie in the same physical groups. */
export interface Block {
  readonly dimension: number;
  readonly groups: readonly number[];
  readonly nodeTags: number[];
}

/** What the sections of a file have given so far, and the means to read its numbers. */
export class Contents {
  readonly tagToNode = new Map<number, number>();
  /** Three for each node. */
  readonly coordinates: number[] = [];
  readonly blocks: Block[] = [];
  readonly unsupportedTypes = new Set<number>();
  /** Both are keyed by `dimension tag`. */
  readonly groupToName = new Map<string, string>();
  readonly entityToGroups = new Map<string, number[]>();

  /** `sizeBytes` is the length of a count or a tag in a binary file. */
  constructor(
    readonly cursor: Cursor,
    private readonly sizeBytes: number,
  ) {}

  integer(what: string): number {
    return this.cursor.binary ? this.cursor.int32(what) : this.cursor.integer(what);
  }

  size(what: string): number {
    const { cursor } = this;
    return cursor.binary && this.sizeBytes === 8 ? cursor.uint64(what) : this.integer(what);
  }

  real(what: string): number {
    return this.cursor.binary ? this.cursor.float(8, what) : this.cursor.decimal(what);
  }

  /** Passes numbers that may be anything, as the bounds of an empty entity are. */
  skipReals(count: number, what: string): void {
    if (this.cursor.binary) this.cursor.take(8 * count, what);
    else for (let k = 0; k < count; k++) this.cursor.word();
  }

  /** Reads how many things follow. Each takes two bytes at the very least. */
  count(things: string, value = this.size(`the number of ${things}`)): number {
    if (value >= 0 && 2 * value <= this.cursor.remaining) return value;
    throw this.cursor.fault(
      `${value} ${things} cannot fit in the rest of the file, so it is truncated or corrupt. Copy or export it again.`,
    );
  }

  /** Reads a node's coordinates. */
  addNode(tag: number): void {
    if (this.tagToNode.has(tag)) {
      throw this.cursor.fault(`node ${tag} is defined twice. Export the file again.`);
    }
    if (this.tagToNode.size === MOST_NODES) {
      throw this.cursor.fault(`the nodes pass the limit of ${MOST_NODES}. Use a coarser mesh.`);
    }
    this.tagToNode.set(tag, this.tagToNode.size);
    for (let axis = 0; axis < 3; axis++) this.coordinates.push(this.real('a finite coordinate'));
  }

  /** Unsupported types are read on, so that the error can name the cells and not their edges. */
  readType(): ElementType {
    const number = this.integer('an element type');
    const type = elementType(number);
    if (!type) {
      throw this.cursor.fault(`elements of Gmsh type ${number} are not supported. ${ELEMENT_CURE}`);
    }
    if (!isSimplex(type)) this.unsupportedTypes.add(number);
    return type;
  }

  startBlock(dimension: number, groups: readonly number[]): Block {
    const block = { dimension, groups, nodeTags: [] };
    this.blocks.push(block);
    return block;
  }

  /** Reads an element's nodes. */
  addElement({ nodeTags }: Block, { nodes }: ElementType): void {
    for (let k = 0; k < nodes; k++) nodeTags.push(this.size('a node tag'));
  }
}
