import { Numbers } from '../lists';
import { Factors } from './multifrontal';
import { sweepBackward, sweepForward } from './sweeps';

function scaleNodes(out: Numbers, vector: Numbers, scales: Numbers, count: i32, size: i32): void {
  for (let node = 0, at = 0; node < count; node++) {
    for (const end = at + size; at < end; at++) out[at] = scales[node] * vector[at];
  }
}

function sweep<T>(factors: Factors, transposed: bool): void {
  const workspace = factors.workspace;
  const frontCount = workspace.plan.tree.frontCount;
  for (let index = 0; index < frontCount; index++) {
    sweepForward<T>(factors.fronts[index], workspace, transposed);
  }
  for (let index = frontCount - 1; index >= 0; index--) {
    sweepBackward<T>(factors.fronts[index], workspace, transposed);
  }
}

/** Solves in place, with the matrix or its transpose. */
export function solveFactored(factors: Factors, offset: usize, transposed: bool): void {
  const workspace = factors.workspace;
  const data = Numbers.at(offset);
  const nodeCount = workspace.plan.graph.nodeCount;
  const size = factors.blocks.size;
  const before = transposed ? factors.columnScales : factors.rowScales;
  const after = transposed ? factors.rowScales : factors.columnScales;
  scaleNodes(workspace.vector, data, before, nodeCount, size);
  if (factors.single) sweep<f32>(factors, transposed);
  else sweep<f64>(factors, transposed);
  scaleNodes(data, workspace.solution, after, nodeCount, size);
}
