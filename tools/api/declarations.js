// Reads what the compiler declares. Its output is regular: each statement starts in the first column.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const DOC = String.raw`/\*\*(?:(?!\*/)[^])*\*/\n`;
const COMMENT = new RegExp(`^ *${DOC}`, 'gm');
/** Only a comment on a member of a union starts in the first column too. */
const STATEMENT = new RegExp(String.raw`^(${DOC})?([a-z].*\n(?:[ })\]>].*\n|${DOC}(?= ))*)`, 'gm');
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract |const (?=enum))?(?:function|const|let|class|interface|type|enum|namespace) ([\w$]+)/;
const LIST = /^(import|export) (?:type )?\{([^}]*)\}(?: from ['"](.*)['"])?;/;
const EVERYTHING = /^export \* from ['"](.*)['"];/;
const INLINE_IMPORT = /import\(['"](.*?)['"]\)\.([\w$]+)/g;
const PRIVATE_MEMBER = new RegExp(String.raw`^(?: +${DOC})? +private (?!constructor).*\n`, 'gm');

export function withoutComments(code) {
  return code.replace(COMMENT, '');
}

/**
 * An entry point's exports: its own declarations, what it passes on from other packages, and the
 * declarations that its own mention but that it does not export.
 */
export function readEntry(file) {
  const fileToModule = new Map();
  const load = (path) => fileToModule.get(path) ?? fileToModule.set(path, parse(path)).get(path);

  /** Follows a name to its declaration, or to the package that has it. */
  function follow(path, name) {
    const { nameToDeclaration, nameToLink } = load(path);
    const link = nameToLink.get(name);
    return nameToDeclaration.get(name) ?? (link && across(path, link));
  }
  function across(path, { name, from }) {
    if (from === undefined) return load(path).nameToDeclaration.get(name) ?? follow(path, name);
    if (!from.startsWith('.')) return { name, from };
    return follow(join(dirname(path), from.replace(/\.js$/, '.d.ts')), name);
  }

  const exports = [...load(file).exported].toSorted().map((name) => {
    const found = follow(file, name);
    if (!found) throw new Error(`${file}: cannot find the declaration of ${name}.`);
    return { exportedAs: name, found };
  });
  const own = exports.filter(({ found }) => !found.from);
  const reached = new Set(own.map(({ found }) => found));
  for (const { code, path } of reached) {
    const bare = withoutComments(code);
    // A word before a colon or a bracket names a member or a parameter, and is no mention.
    const words = bare.match(/(?<![\w$.])[\w$]+(?![\w$]|\??:|\()/g);
    const inline = [...bare.matchAll(INLINE_IMPORT)].map(([, from, name]) => ({ name, from }));
    for (const found of [
      ...words.map((word) => follow(path, word)),
      ...inline.map((link) => across(path, link)),
    ])
      if (found && !found.from) reached.add(found);
  }
  const shown = ({ name, code, comment }) => ({
    name,
    comment,
    code: code.replace(INLINE_IMPORT, '$2').replace(/^(?:export )?(?:declare )?/gm, ''),
  });
  return {
    own: own.map(({ exportedAs, found }) => ({ ...shown(found), exportedAs })),
    passedOn: [
      ...load(file).everything.map((from) => ({ exportedAs: '*', from })),
      ...exports
        .filter(({ found }) => found.from)
        .map(({ exportedAs, found }) => ({ exportedAs, from: found.from })),
    ],
    mentioned: [...reached]
      .filter((declaration) => !own.some(({ found }) => found === declaration))
      .map(shown)
      .toSorted((a, b) => (a.name + a.code < b.name + b.code ? -1 : 1)),
  };
}

function parse(path) {
  const module = {
    nameToDeclaration: new Map(),
    nameToLink: new Map(),
    exported: new Set(),
    everything: [],
  };
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  for (const [, comment = '', statement] of text.matchAll(STATEMENT)) {
    const [declaration, list, everything] = [DECLARATION, LIST, EVERYTHING].map((pattern) =>
      pattern.exec(statement),
    );
    if (declaration) {
      const name = declaration[1];
      // Overloads share a name, and so may a value and a type.
      const earlier = module.nameToDeclaration.get(name);
      const code = (earlier ? earlier.code + comment : '') + statement.replace(PRIVATE_MEMBER, '');
      module.nameToDeclaration.set(name, {
        name,
        path,
        code,
        comment: earlier?.comment ?? comment,
      });
      if (statement.startsWith('export ')) module.exported.add(name);
    } else if (list) {
      const [, verb, items, from] = list;
      for (const item of items.split(',').filter((part) => part.trim())) {
        const [name, alias = name] = item
          .trim()
          .replace(/^type /, '')
          .split(' as ');
        if (from || alias !== name) module.nameToLink.set(alias, { name, from });
        if (verb === 'export') module.exported.add(alias);
      }
    } else if (everything && !everything[1].startsWith('.')) module.everything.push(everything[1]);
    else if (!statement.startsWith('import '))
      throw new Error(`${path}: list the exports by name, in place of: ${statement}`);
  }
  return module;
}
