// On a uniform grid with constant coefficients, most rows of a Galerkin product are the one before,
// moved along. Integers alone can nearly tell, since equal rows of the matrix share their blocks.
import { createRecord, Integers, Records } from '../lists';
import { Row } from './rows';

/** True if row `b` has the columns of row `a`, each plus `shift`. */
function isShifted(a: Row, b: Row, shift: i32): bool {
  if (a.length !== b.length) return false;
  const first = a.columns;
  const second = b.columns;
  for (let k = 0; k < a.length; k++) if (second[k] - first[k] !== shift) return false;
  return true;
}

function haveEqualWeights(a: Row, b: Row): bool {
  for (let k = 0; k < a.length; k++) if (a.values[k] !== b.values[k]) return false;
  return true;
}

@unmanaged
export class Repeats {
  restriction: Records<Row>;
  matrix: Records<Row>;
  prolongation: Records<Row>;
  nodeCount: i32;
  /** Neighbours ask about the same fine nodes. These hold the last shift that each passed, or 0. */
  matrixShifts: Integers;
  prolongationShifts: Integers;

  /**
   * The shift of fine nodes that takes coarse row `node - 1` to row `node`, or 0 if there is none.
   * The earlier row of R A has the listed columns, each plus `offset`.
   */
  shiftTo(node: i32, columns: Integers, length: i32, offset: i32): i32 {
    const support = this.restriction[node - 1];
    if (this.restriction[node].length !== support.length) return 0;
    const shift = this.restriction[node].columns[0] - support.columns[0];
    if (shift === 0) return 0;
    const nodes = support.columns;
    for (let k = 0, passed = this.matrixShifts; k < support.length; k++) {
      if (passed[nodes[k]] !== shift && !this.matrixRepeats(nodes[k], shift)) return 0;
    }
    // The support is among the columns, so this also shows that the rows of R are alike.
    for (let k = 0, passed = this.prolongationShifts; k < length; k++) {
      const fine = columns[k] + offset;
      if (passed[fine] !== shift && !this.prolongationRepeats(fine, shift)) return 0;
    }
    return shift;
  }

  matrixRepeats(fine: i32, shift: i32): bool {
    if (<u32>(fine + shift) >= <u32>this.nodeCount) return false;
    const a = this.matrix[fine];
    const b = this.matrix[fine + shift];
    if (a.valuesOffset !== b.valuesOffset || !isShifted(a, b, shift)) return false;
    this.matrixShifts[fine] = shift;
    return true;
  }

  /** For a column of a row that repeats, so that the shifted node exists. */
  prolongationRepeats(fine: i32, shift: i32): bool {
    const a = this.prolongation[fine];
    const b = this.prolongation[fine + shift];
    if (!isShifted(a, b, 1) || !haveEqualWeights(a, b)) return false;
    this.prolongationShifts[fine] = shift;
    return true;
  }
}

export function createRepeats(
  restriction: Records<Row>,
  matrix: Records<Row>,
  prolongation: Records<Row>,
  nodeCount: i32,
): Repeats {
  const repeats = createRecord<Repeats>();
  repeats.restriction = restriction;
  repeats.matrix = matrix;
  repeats.prolongation = prolongation;
  repeats.nodeCount = nodeCount;
  repeats.matrixShifts = Integers.filled(nodeCount, 0);
  repeats.prolongationShifts = Integers.filled(nodeCount, 0);
  return repeats;
}
