import type { Path } from '@slabwise/core';
import { isAlias, isScalar, isSeq, type ParsedNode, type YAMLMap } from 'yaml';
import { FILE_LIMITS } from './limits.js';
import { explainSplitFormula, QUOTE_CONDITIONAL, quoteLeading } from './misreadings.js';
import { readError, type Origin } from './origin.js';
import { parseSyntax, TOO_DEEP } from './syntax.js';

/** A value that remembers where each of its parts was written. Aliases share their parts. */
export interface Tree {
  readonly origin: Origin;
  /** The number of values in it, with aliases expanded. */
  readonly size: number;
  readonly scalar?: unknown;
  readonly items?: readonly Tree[];
  readonly entries?: ReadonlyMap<string, Tree>;
}

const MERGE_KEY = '<<';
const STANDARD_TAGS = /^tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map)$/;

/** `fixedOrigin` replaces every line number. */
export function parseTree(text: string, fixedOrigin?: Origin): Tree {
  const { root, lineAt } = parseSyntax(text);
  const anchorToTree = new Map<string, Tree>();
  const originOf = (node: ParsedNode): Origin => fixedOrigin ?? lineAt(node.range[0]);

  function convert(node: ParsedNode, path: Path, inFlow: boolean): Tree {
    const origin = originOf(node);
    if (path.length > FILE_LIMITS.depth) throw readError(TOO_DEEP, origin);
    if (node.tag && !STANDARD_TAGS.test(node.tag)) throw readError(quoteLeading('!'), origin, path);
    const tree = convertContent(node, path, inFlow);
    if (tree.size > FILE_LIMITS.values) {
      const message = `with aliases expanded, this passes the limit of ${FILE_LIMITS.values} values.`;
      throw readError(message, origin, path);
    }
    if (node.anchor) anchorToTree.set(node.anchor, tree);
    return tree;
  }

  function convertContent(node: ParsedNode, path: Path, inFlow: boolean): Tree {
    const origin = originOf(node);
    if (isAlias(node)) {
      const target = anchorToTree.get(node.source);
      if (target) return { ...target, origin };
      throw readError(
        `this alias has no finished anchor above it. ${quoteLeading('*')}`,
        origin,
        path,
      );
    }
    if (isScalar(node)) {
      const plain = inFlow && node.type === 'PLAIN';
      const split = plain && explainSplitFormula(text, node.range[0], node.range[1]);
      if (split) throw readError(split, origin, path);
      return { origin, size: 1, scalar: node.value };
    }
    if (isSeq(node)) {
      const items = node.items.map((item, index) => convert(item, [...path, index], !!node.flow));
      return { origin, size: totalSize(items), items };
    }
    const entries = convertEntries(node, path);
    return { origin, size: totalSize([...entries.values()]), entries };
  }

  function convertEntries(map: YAMLMap.Parsed, path: Path): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    for (const { key, value } of map.items) {
      const origin = originOf(key ?? map);
      if (!isScalar(key))
        throw readError('a key must be a name, not a list or a map.', origin, path);
      const name = key.source;
      const complaint = key.type === 'PLAIN' && explainBadKey(name, value === null);
      if (complaint) throw readError(complaint, origin, path);
      const first = entries.get(name)?.origin;
      if (first !== undefined) {
        const where = first === 'setting' ? '' : `, first on line ${first}`;
        throw readError(`this key is given twice${where}. Keep one.`, origin, [...path, name]);
      }
      const child = value ? convert(value, [...path, name], !!map.flow) : { size: 1, scalar: null };
      entries.set(name, { ...child, origin });
    }
    return withMergeKey(entries, path);
  }

  return root ? convert(root, [], false) : { origin: fixedOrigin ?? 1, size: 1, scalar: null };
}

function explainBadKey(name: string, alone: boolean): string | undefined {
  if (name.includes('?')) return QUOTE_CONDITIONAL;
  if (alone && /^\d/.test(name)) return `"${name}" has no key. Write decimals with a point: 0.5.`;
  if (alone && name.includes(':')) return `put a space after the colon in "${name}".`;
  return undefined;
}

/** `<<: *other` brings in the keys of other maps, where this one lacks them. */
function withMergeKey(entries: Map<string, Tree>, path: Path): Map<string, Tree> {
  const merged = entries.get(MERGE_KEY);
  if (!merged) return entries;
  entries.delete(MERGE_KEY);
  for (const source of merged.items ?? [merged]) {
    if (!source.entries) throw readError('only maps can be merged with <<.', merged.origin, path);
    for (const [name, child] of source.entries) if (!entries.has(name)) entries.set(name, child);
  }
  return entries;
}

function totalSize(children: readonly Tree[]): number {
  return children.reduce((sum, child) => sum + child.size, 1);
}

/** Plain data, in which nothing is shared. */
export function treeToValue({ items, entries, scalar }: Tree, depth = 0): unknown {
  // A chain of aliases can nest deeper than the text does.
  if (depth > FILE_LIMITS.depth) throw readError(TOO_DEEP);
  const inner = (child: Tree): unknown => treeToValue(child, depth + 1);
  if (items) return items.map(inner);
  if (!entries) return scalar;
  return Object.fromEntries([...entries].map(([name, child]) => [name, inner(child)]));
}
