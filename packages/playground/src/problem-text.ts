import { isMap, isNode, isScalar, isSeq, parseDocument, type Pair, type YAMLMap } from 'yaml';
import type { Fault, Methods } from './messages.js';

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Edit extends Span {
  readonly insert: string;
}

/** What a problem gets where it names no method. */
const DEFAULTS: Methods = { stabilisation: 'aggregation', scheme: 'dg' };

/** The methods that a text chooses. A steady problem has no scheme, and a broken text neither. */
export function methodsIn(text: string): Partial<Methods> {
  const parsed = parseDocument(text);
  if (parsed.errors.length > 0 || !isMap(parsed.contents)) return {};
  const nameAt = (...path: string[]): string | undefined => {
    const value = parsed.getIn(path);
    return typeof value === 'string' ? value : undefined;
  };
  return {
    stabilisation:
      nameAt('stabilisation') ?? nameAt('stabilisation', 'method') ?? DEFAULTS.stabilisation,
    scheme: isMap(parsed.get('time')) ? (nameAt('time', 'scheme') ?? DEFAULTS.scheme) : undefined,
  };
}

/** One stabilisation's options would not suit another, so the whole key is replaced. */
const KIND_TO_PATH = { stabilisation: ['stabilisation'], scheme: ['time', 'scheme'] } as const;

export const METHOD_KINDS = Object.keys(KIND_TO_PATH) as readonly (keyof Methods)[];

/** The settings that turn the text's methods into the given ones. */
export function settingsFor(text: string, methods: Methods): string[] {
  const written = methodsIn(text);
  return METHOD_KINDS.filter((kind) => written[kind] && written[kind] !== methods[kind]).map(
    (kind) => `${KIND_TO_PATH[kind].join('.')}=${methods[kind]}`,
  );
}

/** The least change that makes a text choose a method. `methodsIn` must have found that kind. */
export function chooseMethod(text: string, kind: keyof Methods, name: string): Edit {
  const path = KIND_TO_PATH[kind];
  const map = parseDocument(text).getIn(path.slice(0, -1), true) as YAMLMap.Parsed;
  const key = path[path.length - 1];
  const entry = `${key}: ${name}`;
  const pair = pairOf(map, key);
  if (pair) return { ...spanOfPair(pair, text), insert: entry };

  const last = map.items.at(-1);
  const at = last ? spanOfPair(last, text).to : map.range[0] + 1;
  if (map.flow) return { from: at, to: at, insert: last ? `, ${entry}` : entry };
  const indent = map.range[0] - (text.lastIndexOf('\n', map.range[0]) + 1);
  const lineEnd = `${text}\n`.indexOf('\n', at);
  return { from: lineEnd, to: lineEnd, insert: `\n${' '.repeat(indent)}${entry}` };
}

/** The key or item at fault, or the nearest of its parents that is there. At most one line. */
export function spanOfFault(text: string, { path = [], line }: Fault): Span | undefined {
  let span: Span | undefined;
  if (line !== undefined) {
    const before = text.split('\n').slice(0, line - 1);
    const from = Math.min(
      text.length,
      before.reduce((sum, one) => sum + one.length + 1, 0),
    );
    span = { from, to: text.length };
  } else {
    let node: unknown = parseDocument(text).contents;
    for (const key of path) {
      const pair = isMap(node) ? pairOf(node, String(key)) : undefined;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      if (pair) span = spanOfPair(pair, text);
      else if (isNode(node)) span = { from: node.range![0], to: node.range![1] };
    }
  }
  return span && { from: span.from, to: Math.min(span.to, `${text}\n`.indexOf('\n', span.from)) };
}

function pairOf(map: YAMLMap, name: string): Pair | undefined {
  return map.items.find(({ key }) => isScalar(key) && String(key.value) === name);
}

function spanOfPair({ key, value }: Pair, text: string): Span {
  const ranges = [key, value].filter(isNode).map((node) => node.range!);
  const [from, to] = [ranges[0][0], ranges[ranges.length - 1][1]];
  return { from, to: from + text.slice(from, to).trimEnd().length };
}
