import type { CellForm } from '@slabwise/core';

/** A grid has a few forms. Every cell of an unstructured mesh has its own, which are not kept. */
const MOST_FORMS = 32;

/** What cells that are translates of one another share. */
export class FormCache<Value> {
  private readonly formToValue = new Map<CellForm, Value>();
  private readonly build: (form: CellForm) => Value;

  constructor(build: (form: CellForm) => Value) {
    this.build = build;
  }

  get(form: CellForm): Value {
    let value = this.formToValue.get(form);
    if (value === undefined) {
      if (this.formToValue.size >= MOST_FORMS) this.formToValue.clear();
      this.formToValue.set(form, (value = this.build(form)));
    }
    return value;
  }
}
