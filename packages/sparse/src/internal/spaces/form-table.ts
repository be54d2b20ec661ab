import type { CellForm, Mesh } from '@slabwise/core';

/** A Jacobian and then its inverse, each padded to 3 x 3. */
const FORM_LENGTH = 18;

/** The distinct forms of the cells that have been asked about, packed for the kernels. */
export class FormTable {
  private readonly formToKey = new Map<CellForm, number>();
  /** One more than the key, or 0 if it is not known yet. */
  private readonly cellToKey: Int32Array;
  private packed = new Float64Array(FORM_LENGTH);

  constructor(private readonly mesh: Mesh) {
    this.cellToKey = new Int32Array(mesh.grid ? 1 : mesh.cellCount);
  }

  get forms(): Float64Array {
    return this.packed.subarray(0, FORM_LENGTH * this.formToKey.size);
  }

  /** The place of a cell's form in `forms`. */
  keyOf(cell: number): number {
    return (this.cellToKey[cell] ||= this.add(this.mesh.form(cell)) + 1) - 1;
  }

  private add(form: CellForm): number {
    const { formToKey, packed } = this;
    if (formToKey.has(form)) return formToKey.get(form)!;
    const key = formToKey.size;
    formToKey.set(form, key);
    if (FORM_LENGTH * key === packed.length)
      (this.packed = new Float64Array(2 * packed.length)).set(packed);
    const { dimension } = this.mesh;
    for (let row = 0; row < dimension; row++) {
      for (let column = 0; column < dimension; column++) {
        const at = FORM_LENGTH * key + 3 * row + column;
        this.packed[at] = form.jacobian[row * dimension + column];
        this.packed[at + FORM_LENGTH / 2] = form.inverse[row * dimension + column];
      }
    }
    return key;
  }
}
