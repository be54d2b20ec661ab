import type { Path } from '@slabwise/core';
import { decodeText, type DecodedText } from './decode.js';
import { FILE_LIMITS } from './limits.js';
import { readError, type Origin } from './origin.js';
import { applySetting } from './settings.js';
import { tidyText } from './tidy.js';
import { parseTree, treeToValue, type Tree } from './tree.js';

export interface ProblemDocument {
  /** Plain data. What it says has not been checked. */
  readonly value: Record<string, unknown>;
  /** As it was written, and then a comment for each setting. */
  readonly text: string;
  readonly warnings: readonly string[];
  /** Where the key was written or, if it is missing, the nearest of its parents. */
  locate(path: Path): Origin | undefined;
}

/** Reads YAML or JSON, then applies settings of the form `path=value`. Throws a `ReadError`. */
export function readProblem(
  source: Uint8Array | string,
  settings: readonly string[] = [],
): ProblemDocument {
  if (source.length > FILE_LIMITS.bytes) {
    throw readError(
      `the file is larger than the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB. Check that it is a problem file.`,
    );
  }
  const { text, guessedLine }: DecodedText =
    typeof source === 'string' ? { text: source } : decodeText(source);
  const written = parseTree(tidyText(text));
  if (!written.entries) {
    const found = written.scalar === null ? 'is empty' : 'holds no keys';
    throw readError(
      `the file ${found}. A problem has lines such as "mesh: ..." and "equation: ...".`,
    );
  }
  const tree = settings.reduce(applySetting, written);
  return {
    value: treeToValue(tree) as Record<string, unknown>,
    text: `${[text.trimEnd(), ...settings.map(asComment)].join('\n')}\n`,
    warnings: guessedLine
      ? [
          `line ${guessedLine} is not UTF-8, so it was read as Windows-1252. If any text looks wrong, save the file in UTF-8.`,
        ]
      : [],
    locate: (path) => locate(tree, path),
  };
}

function asComment(setting: string): string {
  return `--set ${setting}`.replace(/^/gm, '# ');
}

function locate(root: Tree, path: Path): Origin | undefined {
  let tree = root;
  for (const key of path) {
    const child = tree.items?.[Number(key)] ?? tree.entries?.get(String(key));
    if (!child) break;
    tree = child;
  }
  return tree === root ? undefined : tree.origin;
}
