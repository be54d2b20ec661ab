import type { Region, Surface } from '@slabwise/core';

/** Which side of each plane a piece lies on: true below, and nothing if it is not known. */
export type Sides = Map<Surface, boolean | undefined>;

/** A node that waits for the verdict on one of its members, and the nodes that wait for it. */
interface Pending {
  /** Absent for a complement. */
  readonly members: readonly Region[] | undefined;
  readonly index: number;
  /** The verdict of a member that settles a junction. */
  readonly decisive: boolean;
  readonly outer: Pending | undefined;
}

/** The evaluation of some regions, stopped at a surface whose side is not known. */
export interface Inquiry {
  readonly surface: Surface;
  readonly pending: Pending | undefined;
  /** On the regions before the present one. */
  readonly verdicts: readonly boolean[];
}

/**
 * Whether each region holds a piece, or else what must be known first. It can go on from where it
 * stopped, on either side of that surface, so each node of a space partition is visited once.
 */
export function inquire(
  regions: readonly Region[],
  sides: Sides,
  stopped?: Inquiry,
): readonly boolean[] | Inquiry {
  let verdicts = stopped?.verdicts ?? [];
  let pending = stopped?.pending;
  let node: Region = stopped ? sides.get(stopped.surface)! : regions[0];
  for (;;) {
    if (typeof node !== 'boolean') {
      if (node.kind === 'below') {
        const side: boolean | undefined = sides.get(node.surface);
        if (side === undefined) return { surface: node.surface, pending, verdicts };
        node = side;
      } else if (node.kind === 'named') node = node.region;
      else if (node.kind === 'complement') {
        pending = { members: undefined, index: 0, decisive: false, outer: pending };
        node = node.region;
      } else {
        const decisive: boolean = node.kind === 'union';
        pending = { members: node.regions, index: -1, decisive, outer: pending };
        node = !decisive;
      }
    } else if (!pending) {
      verdicts = verdicts.length === 0 ? [node] : [...verdicts, node];
      if (verdicts.length === regions.length) return verdicts;
      node = regions[verdicts.length];
    } else {
      const { members, index, decisive, outer }: Pending = pending;
      if (members && node !== decisive && index + 1 < members.length) {
        pending = { members, index: index + 1, decisive, outer };
        node = members[index + 1];
      } else {
        pending = outer;
        if (!members) node = !node;
      }
    }
  }
}

export function isOpen(found: readonly boolean[] | Inquiry): found is Inquiry {
  return !Array.isArray(found);
}
