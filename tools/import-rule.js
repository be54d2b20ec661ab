import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { listFiles, listPackages } from './workspace.js';

/** A package's source may import only the packages before it. */
// prettier-ignore
const LAYERS = [
  'core', 'expression', 'sparse', 'geometry', 'mesh', 'quadrature', 'fe-spaces', 'assembly',
  'aggregation', 'ghost-penalty', 'solvers', 'time-schemes', 'equations', 'viewer', 'io', 'verify',
  'slabwise', 'playground',
];
const MAY_USE_NODE = ['io', 'slabwise'];
const IMPORT =
  /(?:^(?:import|export|\})[^'"\n]*\bfrom\s*|^import\s*|\bimport\(\s*)(['"])([^'"\n]+)\1/gm;

/** Every breach of the rules on imports, as a line of text. */
export function findBreaches(root) {
  return listPackages(root).flatMap(({ name, folder, manifest }) => {
    if (!LAYERS.includes(name))
      return [`packages/${name}: add it to LAYERS in tools/import-rule.js`];
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    const imports = listFiles(join(folder, 'src')).flatMap((file) =>
      [...readFileSync(join(folder, 'src', file), 'utf8').matchAll(IMPORT)].map((match) => ({
        file,
        specifier: match[2],
      })),
    );
    const breaches = imports.flatMap(({ file, specifier }) => {
      const reason = objection(name, file, specifier, declared);
      return reason ? [`packages/${name}/src/${file}: ${specifier} ${reason}`] : [];
    });
    const unused = declared
      .filter((dependency) => !imports.some(({ specifier }) => packageOf(specifier) === dependency))
      .map((dependency) => `packages/${name}/package.json: ${dependency} is never imported`);
    return [...breaches, ...unused];
  });
}

/**
 * Where the table of packages in the architecture page's text departs from the manifests, which
 * `findBreaches` holds to the source. It leaves out `core`, which all import.
 */
export function findStaleRows(root, page) {
  const rows = [...page.matchAll(/^\| \[([\w-]+)\]\(\.\.\/packages\/.*\|(.*)\|$/gm)];
  const nameToListed = new Map(rows.map(([, name, imports]) => [name, imports.trim()]));
  const stale = listPackages(root).flatMap(({ name, manifest }) => {
    const imports = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
      .map(ourName)
      .filter((one) => one && one !== 'core')
      .toSorted()
      .join(', ');
    return nameToListed.get(name) === imports ? [] : [`${name} imports "${imports}"`];
  });
  if (rows.map(([, name]) => name).join() !== LAYERS.join())
    stale.push(`the packages are, in order, ${LAYERS.join(', ')}`);
  return stale.map((fact) => `docs/architecture.md: the table must say that ${fact}`);
}

function objection(name, file, specifier, declared) {
  const isRelative = specifier.startsWith('.');
  const target = isRelative ? posix.join(posix.dirname(file), specifier) : specifier;
  const needsNode = isRelative
    ? target.startsWith('node/')
    : isBuiltin(target) || /\/node(?:\/|$)/.test(target);
  if (needsNode && !(MAY_USE_NODE.includes(name) && file.startsWith('node/'))) {
    return `needs Node, so it belongs in src/node of ${MAY_USE_NODE.join(' or ')}`;
  }
  if (isRelative) return target.startsWith('../') ? 'leaves the source of the package' : undefined;
  if (isBuiltin(specifier)) return undefined;
  const dependency = packageOf(specifier);
  const ours = ourName(dependency);
  if (ours && LAYERS.indexOf(ours) >= LAYERS.indexOf(name))
    return `is not in a layer before ${name}`;
  return declared.includes(dependency) ? undefined : 'is not a declared dependency';
}

function ourName(dependency) {
  return /^(?:@slabwise\/|(?=slabwise$))(.+)/.exec(dependency)?.[1];
}

function packageOf(specifier) {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
