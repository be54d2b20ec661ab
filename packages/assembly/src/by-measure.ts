/** Builds one thing for the cells and one for each set of boundary names, when first asked. */
export class ByMeasure<Value> {
  private readonly build: (names?: readonly string[]) => Value;
  private readonly keyToValue = new Map<string, Value>();
  private readonly namesToValue = new WeakMap<readonly string[], Value>();
  readonly cells: Value;

  constructor(build: (names?: readonly string[]) => Value) {
    this.build = build;
    this.cells = build();
  }

  boundary(names: readonly string[]): Value {
    if (!this.namesToValue.has(names)) {
      const key = JSON.stringify(names);
      if (!this.keyToValue.has(key)) this.keyToValue.set(key, this.build(names));
      this.namesToValue.set(names, this.keyToValue.get(key)!);
    }
    return this.namesToValue.get(names)!;
  }
}
