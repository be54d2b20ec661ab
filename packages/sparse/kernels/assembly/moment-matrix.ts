// From the moments of rules to the matrices of cells. A pairing is one derivative of the test functions
// with one of the trial functions. It keeps moments as [cell][moment][stage], and a flag for each cell.
import { Integers, Numbers } from '../lists';
import { multiplyTransposed } from '../product';
import { addBlock } from './blocks';

/** A pairing's record has the offsets of its moments and flags, whether it holds du/dt, and the offset of each axis's series. */
const RECORD = 6;

/** Adds factor times source[moment][segment] to the moments of the cell that each segment names. */
export function addMoments(
  pairing: usize,
  stage: i32,
  stageCount: i32,
  factor: f64,
  source: usize,
  momentCount: i32,
  cells: usize,
  segments: i32,
): void {
  const record = Integers.at(pairing);
  const isUsed = Integers.at(record[1]);
  for (let segment = 0; segment < segments; segment++) {
    const cell = Integers.at(cells)[segment];
    const target = Numbers.at(record[0] + cell * momentCount * stageCount);
    if (!isUsed[cell]) memory.fill(target.address, 0, 8 * momentCount * stageCount);
    isUsed[cell] = 1;
    for (let k = 0; k < momentCount; k++)
      target[k * stageCount + stage] += factor * Numbers.at(source)[k * segments + segment];
  }
}

/**
 * Adds a cell's blocks between two fields to `result`, in the given `order`, and clears its flags. Each product
 * moves the axis that it converts from the front to the back. The last sums over the pairings too, and then
 * `couplings`, which are [value or rate][stage][area], bring in time.
 */
export function convertMoments(
  result: usize,
  order: usize,
  cell: i32,
  pairings: usize,
  pairingCount: i32,
  dimension: i32,
  width: i32,
  products: i32,
  couplings: usize,
  stageCount: i32,
  area: i32,
  work: usize,
): void {
  const rows = stageCount * (dimension === 2 ? products : products * products);
  const entries = (rows / stageCount) * products;
  const momentLength = stageCount * width * width * (dimension === 2 ? 1 : width);
  const layers = work;
  const blocks = layers + 2 * rows * products;
  const spare = blocks + entries * area;
  const series = spare + width * width * stageCount * products;
  const stack = series + pairingCount * width * products;
  let used = 0;
  for (let rate = 0; rate < 2; rate++) {
    let depth = 0;
    for (let k = 0; k < pairingCount; k++) {
      const record = Integers.at(pairings + RECORD * k);
      const isUsed = Integers.at(record[1]);
      if (record[2] !== rate || !isUsed[cell]) continue;
      isUsed[cell] = 0;
      let source: usize = record[0] + cell * momentLength;
      if (dimension === 3) {
        multiplyTransposed(spare, source, record[5], momentLength / width, products, width);
        source = spare;
      }
      multiplyTransposed(
        stack + depth * rows,
        source,
        record[4],
        (width * rows) / products,
        products,
        width,
      );
      memory.copy((series + depth * products) * 8, record[3] * 8, width * products * 8);
      depth += width;
    }
    if (depth === 0) continue;
    multiplyTransposed(layers + rate * rows * products, stack, series, rows, products, depth);
    used |= 1 << rate;
  }
  if (used === 0) return;
  const skipped = used === 2 ? stageCount : 0;
  multiplyTransposed(
    blocks,
    layers + skipped * entries,
    couplings + skipped * area,
    entries,
    area,
    popcnt(used) * stageCount,
  );
  for (let k = 0; k < entries; k++)
    inline.always(
      addBlock((result + Integers.at(order)[k] * area) * 8, 1, (blocks + k * area) * 8, area),
    );
}
