import type { Site } from './form/measures.js';

/** Builds one thing for the cells, one for the faces, and when asked one for each set of boundary names. */
export class BySite<Value> {
  readonly cells: Value;
  readonly faces: Value;
  private readonly build: (site: Site) => Value;
  private readonly keyToValue = new Map<string, Value>();
  private readonly namesToValue = new WeakMap<readonly string[], Value>();

  constructor(build: (site: Site) => Value) {
    this.build = build;
    this.cells = build('cells');
    this.faces = build('faces');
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
