import { FIRST_SPLIT_LABEL } from '../polytopes/polytope.js';
import type { Block, Carving } from './carving.js';
import type { Ring } from './hull.js';

/** A piece of a face of a block in the domain, that no other such block lies against. */
export interface Skin {
  readonly block: Block;
  readonly label: number;
  readonly ring: Ring;
  /** Which regions lie beyond it. If the domain does, this is part of a face of the cell. */
  readonly beyond: readonly boolean[];
}

export interface Stitching {
  readonly skins: readonly Skin[];
  /** -1 for a block that is outside, or too small to tell from a point. */
  readonly blockToPart: readonly number[];
  readonly partCount: number;
}

/** A part must have more surface than this many of the least areas. */
const LEAST_PART = 64;

/** Finds what lies against each block. Those that share less than `leastArea` only touch. */
export function stitch(carving: Carving, leastArea: number): Stitching {
  const { blocks, vertices } = carving;
  const skins: Skin[] = [];
  const links = blocks.map(({ index }) => index);
  const leaderOf = (start: number): number => {
    let index = start;
    while (links[index] !== index) {
      links[index] = links[links[index]];
      index = links[index];
    }
    return index;
  };

  for (const block of blocks) {
    for (const { label, ring } of block.hull) {
      if (label < FIRST_SPLIT_LABEL) {
        if (!block.inside[0]) continue;
        const add = (piece: Ring, beyond: readonly boolean[]): void =>
          void skins.push({ block, label, ring: piece, beyond });
        if (carving.covered.has(label)) carving.lookBeyond(ring, label, add);
        else add(ring, block.inside);
        continue;
      }
      // The half with more blocks has its faces divided already, so they meet the other.
      const { halves, sizes } = carving.forkOf(label);
      if (label % 2 !== +(sizes[1] > sizes[0])) continue;
      carving.distribute(ring, halves[1 - (label % 2)], (piece, other) => {
        if (block.inside[0] && other.inside[0]) {
          const first = leaderOf(block.index);
          const second = leaderOf(other.index);
          if (first !== second && vertices.area(piece) > leastArea) links[second] = first;
        } else if (block.inside[0]) {
          skins.push({ block, label, ring: piece, beyond: other.inside });
        } else if (other.inside[0]) {
          skins.push({ block: other, label: label ^ 1, ring: piece, beyond: block.inside });
        }
      });
    }
  }

  const areas = blocks.map(() => 0);
  for (const { block, ring } of skins) areas[leaderOf(block.index)] += vertices.area(ring);
  let partCount = 0;
  const leaderToPart = areas.map((area) => (area > LEAST_PART * leastArea ? partCount++ : -1));
  return { skins, blockToPart: links.map((_, index) => leaderToPart[leaderOf(index)]), partCount };
}
