// Multiplicative Schwarz, with a dense LU of each small set of nodes. Offsets count elements.
import { createRecord, createRecords, Integers, Numbers, Records } from '../lists';
import { factorDense, solveDense } from './dense-lu';
import { sortNodes } from './node-lists';
import { gatherResiduals, scale, scatterAdd } from './relax';
import { Row, rowsAt } from './rows';

@unmanaged
class Patch {
  nodes: Integers;
  count: i32;
  factors: Numbers;
  exchanges: Integers;
}

@unmanaged
export class Patches {
  size: i32;
  rows: usize;
  list: Records<Patch>;
  count: i32;
  work: Numbers;
}

/** It sorts each set of nodes, and leaves out those whose submatrix is singular. */
export function factorPatches(
  size: i32,
  rows: usize,
  startsOffset: usize,
  nodes: usize,
  setCount: i32,
): Patches {
  const starts = Integers.at(startsOffset);
  const patches = createRecord<Patches>();
  patches.size = size;
  patches.rows = rows;
  patches.list = createRecords<Patch>(setCount);
  let largest = 0;
  for (let set = 0; set < setCount; set++) {
    const patch = patches.list[patches.count];
    patch.nodes = Integers.at(nodes + starts[set]);
    patch.count = starts[set + 1] - starts[set];
    const order = size * patch.count;
    patch.factors = Numbers.zeros(order * (order + 1));
    patch.exchanges = changetype<Integers>(patch.factors.from(order * order));
    sortNodes(patch.nodes, patch.count);
    if (size === 2) inline.always(gatherDense(2, rowsAt(rows), patch));
    else inline.always(gatherDense(size, rowsAt(rows), patch));
    if (factorDense(patch.factors.offset, patch.exchanges.offset, order)) patches.count++;
    largest = max(largest, order);
  }
  patches.work = Numbers.create(largest);
  return patches;
}

function gatherDense(size: i32, rows: Records<Row>, patch: Patch): void {
  const nodes = patch.nodes;
  const count = patch.count;
  for (let local = 0; local < count; local++) {
    const row = rows[nodes[local]];
    const columns = row.columns;
    const values = row.valuesOffset;
    const last = row.length - 1;
    for (let other = 0, k = 0; other < count; other++) {
      const node = nodes[other];
      while (k < last && columns[k] < node) k++;
      if (columns[k] !== node) continue;
      for (let i = 0; i < size; i++) {
        const target = patch.factors.offset + ((local * size + i) * count + other) * size;
        inline.always(scale(target, 1, values + (k * size + i) * size, size));
      }
    }
  }
}

/** Solves each patch's own equations of A x = b in turn. */
export function relaxPatches(patches: Patches, x: usize, b: usize): void {
  const size = patches.size;
  const work = patches.work.offset;
  for (let k = 0; k < patches.count; k++) {
    const patch = patches.list[k];
    gatherResiduals(size, patches.rows, patch.nodes.offset, patch.count, x, b, work);
    solveDense(patch.factors.offset, patch.exchanges.offset, size * patch.count, work);
    scatterAdd(size, patch.nodes.offset, patch.count, work, x);
  }
}
