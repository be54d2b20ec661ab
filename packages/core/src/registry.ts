import { inputError, type Path } from './errors.js';
import type { Entry, Kind, Plugin, Products } from './plugin.js';
import { unknownName } from './wording.js';

const KIND_TO_NOUN: Readonly<Record<Kind, string>> = {
  shapes: 'shape',
  meshes: 'mesh',
  quadratures: 'cut quadrature',
  spaces: 'space',
  stabilisations: 'stabilisation',
  timeSchemes: 'time scheme',
  equations: 'equation',
  solvers: 'solver',
  writers: 'writer',
};
const KINDS = Object.keys(KIND_TO_NOUN) as Kind[];

/** The entries of some plugins, by kind and name. */
export interface Registry {
  names(kind: Kind): string[];
  /** An unknown name is an input error at `path` that lists the known ones. */
  find<K extends Kind>(kind: K, name: string, path?: Path): Entry<Products[K]>;
}

/** Combines plugins. Their order does not matter, because a name given twice is an error. */
export function createRegistry(plugins: readonly Plugin[]): Registry {
  const owners = new Map(KINDS.map((kind) => [kind, new Map<string, Plugin>()]));
  for (const plugin of new Set(plugins)) {
    checkPlugin(plugin);
    for (const [kind, nameToOwner] of owners) {
      for (const name of Object.keys(plugin[kind] ?? {})) {
        const rival = nameToOwner.get(name);
        if (rival) {
          throw inputError(
            `plugins "${rival.name}" and "${plugin.name}" both define the ${KIND_TO_NOUN[kind]} "${name}". Rename one.`,
          );
        }
        nameToOwner.set(name, plugin);
      }
    }
  }
  const names = (kind: Kind): string[] => [...owners.get(kind)!.keys()];
  return {
    names,
    find<K extends Kind>(kind: K, name: string, path?: Path): Entry<Products[K]> {
      const owner = owners.get(kind)!.get(name);
      if (!owner)
        throw inputError(
          `${unknownName(KIND_TO_NOUN[kind], name, names(kind))} A plugin can add more.`,
          { path },
        );
      return owner[kind]![name] as Entry<Products[K]>;
    },
  };
}

/** Plugins also come from JavaScript, where no compiler has checked them. */
function checkPlugin(plugin: Plugin): void {
  if (typeof plugin !== 'object' || typeof plugin?.name !== 'string') {
    throw inputError(
      'a plugin must be an object with a name, as definePlugin({ name, ... }) gives.',
    );
  }
  for (const key of Object.keys(plugin)) {
    if (key === 'name') continue;
    const kind = KINDS.find((known) => known === key);
    if (!kind)
      throw inputError(`plugin "${plugin.name}" has an ${unknownName('kind', key, KINDS)}`);
    for (const [name, entry] of Object.entries(plugin[kind] ?? {})) {
      if (typeof entry?.create !== 'function') {
        throw inputError(`plugin "${plugin.name}": give ${kind}.${name} a create function.`);
      }
    }
  }
}
