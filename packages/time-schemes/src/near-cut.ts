import type { Unknowns } from '@slabwise/assembly/internal';
import type { ActiveMesh, MultigridHints } from '@slabwise/core';

/** The groups of each unconstrained piece that is cut or next to a cut one, and of each penalty. */
export function groupsNearCut({ slabMesh, groups, constraints, penalties }: Unknowns): number[] {
  const isFree = new Uint8Array(constraints.starts.length - 1);
  for (let free = 0; free < constraints.freeToDof.length; free++)
    isFree[constraints.freeToDof[free]] = 1;
  const nearCut = piecesNearCut(slabMesh);
  const list: number[] = [];
  for (let piece = nearCut.indexOf(1); piece >= 0; piece = nearCut.indexOf(1, piece + 1)) {
    let at = groups.starts[piece];
    while (at < groups.starts[piece + 1] && isFree[groups.nodes[at]]) at++;
    if (at === groups.starts[piece + 1]) list.push(piece);
  }
  const groupCount = groups.starts.length - 1;
  for (let group = groupCount - penalties.length; group < groupCount; group++) list.push(group);
  return list;
}

function piecesNearCut({ pieceCount, pieceToFraction, links }: ActiveMesh): Uint8Array {
  const near = new Uint8Array(pieceCount);
  for (let link = 0; link < links.count; link++) {
    const piece = links.piece[link];
    const neighbour = links.neighbour[link];
    if (pieceToFraction[piece] < 1 || pieceToFraction[neighbour] < 1)
      near[piece] = near[neighbour] = 1;
  }
  return near;
}

/** 1 for each node that one of the listed groups depends on. */
export function markNodes({ groups, constraints }: Unknowns, list: readonly number[]): Uint8Array {
  const { starts, columns } = constraints;
  const isSeen = new Uint8Array(starts.length - 1);
  const marks = new Uint8Array(constraints.freeToDof.length);
  for (let index = 0; index < list.length; index++) {
    for (
      let at = groups.starts[list[index]], end = groups.starts[list[index] + 1];
      at < end;
      at++
    ) {
      const dof = groups.nodes[at];
      if (isSeen[dof]) continue;
      isSeen[dof] = 1;
      for (let k = starts[dof]; k < starts[dof + 1]; k++) marks[columns[k]] = 1;
    }
  }
  return marks;
}

export function listMarked(marks: Uint8Array): Int32Array {
  const nodes = new Int32Array(marks.length);
  let count = 0;
  for (let node = marks.indexOf(1); node >= 0; node = marks.indexOf(1, node + 1))
    nodes[count++] = node;
  return nodes.subarray(0, count);
}

/** The nodes of each listed piece, whose DOFs are free. */
export function clustersOf(
  { groups, constraints }: Unknowns,
  pieces: readonly number[],
): NonNullable<MultigridHints['clusters']> {
  const starts = new Int32Array(pieces.length + 1);
  const nodes: number[] = [];
  pieces.forEach((piece, index) => {
    for (let at = groups.starts[piece]; at < groups.starts[piece + 1]; at++)
      nodes.push(constraints.columns[constraints.starts[groups.nodes[at]]]);
    starts[index + 1] = nodes.length;
  });
  return { starts, nodes: new Int32Array(nodes) };
}
