import { formatPath, isSlabwiseError, type Path } from '@slabwise/core';
import { FILE_LIMITS } from './limits.js';
import { readError } from './origin.js';
import { TOO_DEEP } from './syntax.js';
import { tidyText } from './tidy.js';
import { parseTree, type Tree } from './tree.js';

/** Applies `path=value`. Missing parents are created, and the value `null` removes what is there. */
export function applySetting(tree: Tree, setting: string): Tree {
  const equals = setting.indexOf('=');
  const keys = setting
    .slice(0, Math.max(equals, 0))
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');
  const text = setting.slice(equals + 1);
  if (keys.includes('') || text.trim() === '') {
    throw readError(`"${setting}" is not of the form path=value, as time.slabs=32 is.`, 'setting');
  }
  if (keys.length > FILE_LIMITS.depth) throw readError(TOO_DEEP, 'setting');
  return replace(tree, keys, [], parseValue(text, keys));
}

function parseValue(text: string, path: Path): Tree | undefined {
  try {
    const value = parseTree(tidyText(text), 'setting');
    return value.scalar === null ? undefined : value;
  } catch (error) {
    if (!isSlabwiseError(error)) throw error;
    throw readError(error.message, 'setting', [...path, ...(error.path ?? [])]);
  }
}

/** Copies what it changes, since an alias may share it. */
function replace(tree: Tree, keys: readonly string[], path: Path, value: Tree | undefined): Tree {
  const [key, ...rest] = keys;
  const descend = (child: Tree | undefined, step: string | number): Tree | undefined => {
    if (rest.length === 0 || !(child ?? value)) return value;
    return replace(child ?? { origin: 'setting', size: 1 }, rest, [...path, step], value);
  };
  const empty = !tree.items && !tree.entries && (tree.scalar ?? null) === null;
  const isIndex = /^\d+$/.test(key);

  if (tree.items || (empty && isIndex)) {
    const items = [...(tree.items ?? [])];
    const index = Number(key);
    if (!isIndex || index > items.length) {
      const message = `this is a list of ${items.length}, so "${key}" is not in it. Give an index from 0 to ${items.length}.`;
      throw readError(message, 'setting', path);
    }
    const child = descend(items[index], index);
    items.splice(index, 1, ...(child ? [child] : []));
    return { ...tree, items };
  }
  if (!tree.entries && !empty) {
    const message = `this is a single value, so it has no "${key}". Set the whole of it: ${formatPath(path)}={ ... }.`;
    throw readError(message, 'setting', path);
  }
  const entries = new Map(tree.entries);
  const child = descend(entries.get(key), key);
  if (child) entries.set(key, child);
  else entries.delete(key);
  return { ...tree, entries };
}
