// The steps of a solve that takes one instant at a time. Offsets count elements.
import { Blocks, consecutiveBlocks, Graph } from '../graph';
import { allocate, Numbers } from '../lists';

/**
 * Six scalar matrices at most: for each block, its dot product with each of `formCount` forms. The
 * six weights of an entry lie side by side in `forms`. Returns the offset of the first matrix.
 */
export function contractBlocks(graph: Graph, blocks: Blocks, forms: usize, formCount: i32): usize {
  const count = graph.starts[graph.nodeCount];
  const out = allocate(<f64>count * <f64>formCount);
  const line: usize = 8 * count;
  const bytes: usize = 8 * blocks.size * blocks.size;
  for (let k = 0, target: usize = 8 * out; k < count; k++, target += 8) {
    let weights: usize = 8 * forms;
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    for (let at = blocks[k].address, end = at + bytes; at < end; at += 8, weights += 48) {
      const entry = v128.load64_splat(at);
      first = f64x2.add(first, f64x2.mul(entry, v128.load(weights)));
      second = f64x2.add(second, f64x2.mul(entry, v128.load(weights, 16)));
      third = f64x2.add(third, f64x2.mul(entry, v128.load(weights, 32)));
    }
    store<f64>(target, f64x2.extract_lane(first, 0));
    if (formCount > 1) store<f64>(target + line, f64x2.extract_lane(first, 1));
    if (formCount > 2) store<f64>(target + 2 * line, f64x2.extract_lane(second, 0));
    if (formCount > 3) store<f64>(target + 3 * line, f64x2.extract_lane(second, 1));
    if (formCount > 4) store<f64>(target + 4 * line, f64x2.extract_lane(third, 0));
    if (formCount > 5) store<f64>(target + 5 * line, f64x2.extract_lane(third, 1));
  }
  return out;
}

/** One of the matrices that `contractBlocks` made. */
export function contraction(graph: Graph, first: usize, index: i32): Blocks {
  return consecutiveBlocks(1, first + index * graph.starts[graph.nodeCount]);
}

/** out -= A x, for a scalar matrix whose values follow one another. */
export function subtractProduct(graph: Graph, blocks: Blocks, source: usize, out: usize): void {
  const columns = graph.columns;
  const values = blocks.first;
  const x = Numbers.at(source);
  for (let node = 0, k = 0; node < graph.nodeCount; node++) {
    const end = graph.starts[node + 1];
    let even = 0.0;
    let odd = 0.0;
    for (; k + 1 < end; k += 2) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
    }
    for (; k < end; k++) even += values[k] * x[columns[k]];
    Numbers.at(out)[node] -= even + odd;
  }
}

/** Writes the dot product of each node's coefficients with the weights. */
export function combine(size: i32, count: i32, blocks: usize, weights: usize, out: usize): void {
  for (let node = 0; node < count; node++, blocks += size) {
    let sum = 0.0;
    for (let k = 0; k < size; k++) sum += Numbers.at(weights)[k] * Numbers.at(blocks)[k];
    Numbers.at(out)[node] = sum;
  }
}

/** Adds each node's value times the weights to its coefficients. */
export function distribute(size: i32, count: i32, values: usize, weights: usize, out: usize): void {
  for (let node = 0; node < count; node++, out += size) {
    const value = Numbers.at(values)[node];
    for (let k = 0; k < size; k++) Numbers.at(out)[k] += Numbers.at(weights)[k] * value;
  }
}
