// Adds local matrices into a block sparse one. Offsets count doubles or integers, as their names say.

function addRun(target: usize, factor: f64, source: usize, length: i32): void {
  const factors = f64x2.splat(factor);
  for (; length > 1; length -= 2, target += 16, source += 16) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factors, v128.load(source))));
  }
  if (length) store<f64>(target, load<f64>(target) + factor * load<f64>(source));
}

/** `addRun` for the commonest block areas, written out. */
function addBlock(target: usize, factor: f64, source: usize, area: i32): void {
  if (area !== 4 && area !== 9) {
    inline.always(addRun(target, factor, source, area));
    return;
  }
  inline.always(addFour(target, f64x2.splat(factor), source));
  if (area === 4) return;
  inline.always(addFour(target + 32, f64x2.splat(factor), source + 32));
  store<f64>(target, load<f64>(target, 64) + factor * load<f64>(source, 64), 64);
}

function addFour(target: usize, factors: v128, source: usize): void {
  v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factors, v128.load(source))));
  v128.store(
    target,
    f64x2.add(v128.load(target, 16), f64x2.mul(factors, v128.load(source, 16))),
    16,
  );
}

function integer(list: usize, index: i32): i32 {
  return load<i32>((list + index) * 4);
}

/** Adds block k of `source` to block order[k] of `target`. */
export function addBlocksInOrder(
  target: usize,
  source: usize,
  order: usize,
  count: i32,
  area: i32,
): void {
  for (let k = 0; k < count; k++) {
    inline.always(
      addBlock((target + integer(order, k) * area) * 8, 1, (source + k * area) * 8, area),
    );
  }
}

/** An entry of P takes 16 bytes: its local row, its column, and its weight. */
const ENTRY: usize = 16;

/** Lists the entries of P in the rows `dofs`, and gives the end of the list. */
function listEntries(
  entries: usize,
  dofs: usize,
  size: i32,
  starts: usize,
  columns: usize,
  weights: usize,
): usize {
  for (let i = 0; i < size; i++) {
    const dof = integer(dofs, i);
    for (let k = integer(starts, dof); k < integer(starts, dof + 1); k++, entries += ENTRY) {
      store<i32>(entries, i);
      store<i32>(entries, integer(columns, k), 4);
      store<f64>(entries, load<f64>((weights + k) * 8), 8);
    }
  }
  return entries;
}

/** The address of one row of P^T A: in A itself if that needs no arithmetic, and otherwise `work`. */
function combineRows(
  node: i32,
  first: usize,
  end: usize,
  local: usize,
  length: i32,
  work: usize,
): usize {
  let row: usize = 0;
  for (let entry = first; entry < end; entry += ENTRY) {
    if (load<i32>(entry, 4) !== node) continue;
    const source = local + <usize>load<i32>(entry) * length * 8;
    const weight = load<f64>(entry, 8);
    if (!row && weight === 1) {
      row = source;
      continue;
    }
    if (!row) memory.fill(work, 0, length * 8);
    else if (row !== work) memory.copy(work, row, length * 8);
    row = work;
    inline.always(addRun(work, weight, source, length));
  }
  return row;
}

function scatterRow(
  area: i32,
  values: usize,
  positions: usize,
  first: usize,
  end: usize,
  row: usize,
): void {
  for (let entry = first; entry < end; entry += ENTRY) {
    const target = (values + <usize>integer(positions, load<i32>(entry, 4)) * area) * 8;
    inline.always(
      addBlock(target, load<f64>(entry, 8), row + <usize>load<i32>(entry) * area * 8, area),
    );
  }
}

/**
 * Adds P^T A P, where P is the rows `dofs` of the constraints, whose distinct columns are `nodes`.
 * `header` lists the offsets of: the constraints' starts, columns and weights; the matrix's starts,
 * columns and values; an integer per node; room for P's entries; and room for a row of A.
 */
export function addCondensed(
  header: usize,
  local: usize,
  dofs: usize,
  size: i32,
  nodes: usize,
  nodeCount: i32,
  area: i32,
): void {
  const starts = <usize>integer(header, 3);
  const columns = <usize>integer(header, 4);
  const values = <usize>integer(header, 5);
  const positions = <usize>integer(header, 6);
  const first = <usize>integer(header, 7) * 8;
  const end = listEntries(
    first,
    dofs,
    size,
    integer(header, 0),
    integer(header, 1),
    integer(header, 2),
  );
  for (let n = 0; n < nodeCount; n++) {
    const node = integer(nodes, n);
    const last = integer(starts, node + 1);
    for (let k = integer(starts, node); k < last; k++)
      store<i32>((positions + integer(columns, k)) * 4, k);
    const row = combineRows(
      node,
      first,
      end,
      local * 8,
      size * area,
      <usize>integer(header, 8) * 8,
    );
    // With a constant area the branches fold away.
    if (area === 4) inline.always(scatterRow(4, values, positions, first, end, row));
    else if (area === 9) inline.always(scatterRow(9, values, positions, first, end, row));
    else scatterRow(area, values, positions, first, end, row);
  }
}
