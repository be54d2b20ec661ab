import type { Site } from './form/measures.js';

/** Builds one thing for the cells, one for the faces, and when asked one for each set of boundary names. */
export class BySite<Value> {
  readonly cells: Value;
  readonly faces: Value;
  private readonly build: (site: Site) => Value;
  private readonly boundaries: { names: readonly string[]; value: Value }[] = [];

  constructor(build: (site: Site) => Value) {
    this.build = build;
    this.cells = build('cells');
    this.faces = build('faces');
  }

  /** Every boundary name that has been asked about. */
  get names(): string[] {
    return this.boundaries.flatMap(({ names }) => names);
  }

  boundary(names: readonly string[]): Value {
    // There are few sets of names, so a search is quicker than making a key.
    for (const known of this.boundaries) if (areEqual(names, known.names)) return known.value;
    this.boundaries.push({ names, value: this.build(names) });
    return this.boundaries.at(-1)!.value;
  }
}

function areEqual(names: readonly string[], others: readonly string[]): boolean {
  if (names === others) return true;
  if (names.length !== others.length) return false;
  for (let k = 0; k < names.length; k++) if (names[k] !== others[k]) return false;
  return true;
}
