// Copies into a front the scaled blocks of its own rows and columns that no earlier front took.
import { Numbers } from '../lists';
import { Factors } from './multifrontal';
import { Entries, isSingle } from './precision';

function copyPair<T>(target: Entries<T>, source: Numbers, scales: v128): void {
  const pair = f64x2.mul(scales, v128.load(source.address));
  if (isSingle<T>()) v128.store64_lane(target.address, f32x4.demote_f64x2_zero(pair), 0);
  else v128.store(target.address, pair);
}

function copyBlock<T>(
  target: Entries<T>,
  stride: i32,
  block: Numbers,
  size: i32,
  scale: f64,
): void {
  if (size === 1) {
    target[0] = scale * block[0];
    return;
  }
  const scales = f64x2.splat(scale);
  const last = size - 2;
  for (let i = 0; i < size; i++, target = target.from(stride), block = block.from(size)) {
    for (let j = 0; j < last; j += 2)
      inline.always(copyPair<T>(target.from(j), block.from(j), scales));
    inline.always(copyPair<T>(target.from(last), block.from(last), scales));
  }
}

export function copyEntries<T>(factors: Factors, index: i32, matrix: Entries<T>): void {
  const plan = factors.workspace.plan;
  const nodeToPosition = factors.workspace.nodeToPosition;
  const blocks = factors.blocks;
  const size = blocks.size;
  const stride = factors.fronts[index].stride;
  const begin = plan.tree.frontStarts[index];
  const end = plan.tree.frontStarts[index + 1];
  for (let rank = begin; rank < end; rank++) {
    const node = plan.tree.rankToNode[rank];
    const here = nodeToPosition[node];
    for (let k = plan.graph.starts[node], last = plan.graph.starts[node + 1]; k < last; k++) {
      const other = plan.graph.columns[k];
      if (plan.nodeToRank[other] < begin) continue;
      const there = nodeToPosition[other];
      let scale = factors.rowScales[node] * factors.columnScales[other];
      if (other === node) scale *= factors.diagonalWeight;
      const block = blocks[k];
      inline.always(copyBlock<T>(matrix.from(here * stride + there), stride, block, size, scale));
      if (plan.nodeToRank[other] < end) continue;
      scale = factors.rowScales[other] * factors.columnScales[node];
      const mirror = blocks[plan.mirrors[k]];
      inline.always(copyBlock<T>(matrix.from(there * stride + here), stride, mirror, size, scale));
    }
  }
}

/** The upper triangle of a scalar matrix's symmetric part. */
export function copySymmetricEntries<T>(factors: Factors, index: i32, matrix: Entries<T>): void {
  const plan = factors.workspace.plan;
  const nodeToPosition = factors.workspace.nodeToPosition;
  const values = factors.blocks.first;
  const scales = factors.rowScales;
  const columns = plan.graph.columns;
  for (let rank = plan.tree.frontStarts[index]; rank < plan.tree.frontStarts[index + 1]; rank++) {
    const node = plan.tree.rankToNode[rank];
    const row = matrix.from(nodeToPosition[node] * factors.fronts[index].stride);
    const half = scales[node] / 2;
    for (let k = plan.graph.starts[node], last = plan.graph.starts[node + 1]; k < last; k++) {
      const other = columns[k];
      if (plan.nodeToRank[other] < rank) continue;
      row[nodeToPosition[other]] = half * scales[other] * (values[k] + values[plan.mirrors[k]]);
    }
    row[nodeToPosition[node]] *= factors.diagonalWeight;
  }
}
