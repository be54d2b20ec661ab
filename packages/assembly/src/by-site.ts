import { haveSameNames } from './cell-kinds.js';
import { appliesAt, type Extent, type Site } from './form/measures.js';
import type { Layout } from './layout.js';

/** Gives nothing where a site has nothing to integrate. */
type Build<Value> = (site: Site, layout: Layout) => Value | undefined;

/** One thing for each site of a form. */
export interface Sites<Value> {
  readonly phases: readonly BySite<Value>[];
  readonly interface?: Value;
}

/** What `build` gives may depend only on which of the `extents` apply at the site, so like boundaries share it. */
export function buildSites<Value>(
  layout: Layout,
  extents: readonly Extent[],
  build: Build<Value>,
): Sites<Value> {
  const keyToValue = new Map<string, Value | undefined>();
  const buildOnce: Build<Value> = (site, own) => {
    const key = [site.kind, own.phases, extents.map((extent) => +appliesAt(extent, site))].join();
    if (!keyToValue.has(key)) keyToValue.set(key, build(site, own));
    return keyToValue.get(key);
  };
  return {
    phases: layout.byPhase.map((own) => new BySite(own, !!layout.interface, buildOnce)),
    interface: layout.interface && build({ kind: 'interface' }, layout.interface),
  };
}

/** Whether a stretch of a phase's boundary with these names lies on the mesh's own. */
export function isWall({ mesh }: Pick<Layout, 'mesh'>, names: readonly string[]): boolean {
  return names.some((name) => mesh.names.includes(name));
}

/** For one phase, builds one thing for the cells, one for the faces, and when asked one for each set of boundary names. */
export class BySite<Value> {
  readonly cells: Value | undefined;
  readonly faces: Value | undefined;
  private readonly boundaries: { names: readonly string[]; value: Value | undefined }[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly wallsOnly: boolean,
    private readonly build: Build<Value>,
  ) {
    const [phase] = layout.phases;
    this.cells = build({ kind: 'cells', phase }, layout);
    this.faces = build({ kind: 'faces', phase }, layout.twoSided);
  }

  /** Every boundary name that has been asked about. */
  get names(): string[] {
    return this.boundaries.flatMap(({ names }) => names);
  }

  boundary(names: readonly string[]): Value | undefined {
    // There are few sets of names, so a search is quicker than making a key.
    const { boundaries } = this;
    for (let k = boundaries.length - 1; k >= 0; k--)
      if (haveSameNames(names, boundaries[k].names)) return boundaries[k].value;
    const { layout } = this;
    const counts = !this.wallsOnly || isWall(layout, names);
    const site: Site = { kind: 'boundary', phase: layout.phases[0], names };
    this.boundaries.push({ names, value: counts ? this.build(site, layout) : undefined });
    return this.boundaries.at(-1)!.value;
  }
}
