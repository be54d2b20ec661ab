import { fromBase64, toBase64 } from '@slabwise/viewer/internal';
import { gunzipSync, gzipSync, strFromU8, strToU8 } from 'fflate';
import type { Methods } from './messages.js';

/** All that a link carries. It follows the `#`, so no server ever sees it. */
export interface Shared {
  readonly text: string;
  /** The methods to compare the text's own with. */
  readonly rival?: Methods;
}

const PREFIX = '#v1=';
const MOST_BYTES = 2 ** 21;
const MOST_CHARACTERS = 200_000;

export function toFragment(shared: Shared): string {
  const packed = toBase64(gzipSync(strToU8(JSON.stringify(shared)), { mtime: 0 }));
  return PREFIX + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined if the fragment is cut short, too large, or not one of ours. */
export function fromFragment(fragment: string): Shared | undefined {
  if (!fragment.startsWith(PREFIX) || fragment.length > MOST_CHARACTERS) return undefined;
  try {
    const packed = fromBase64(
      fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'),
    );
    // What does not fit is dropped, and then the JSON does not parse.
    const bytes = gunzipSync(packed, { out: new Uint8Array(MOST_BYTES) });
    const { text, rival } = JSON.parse(strFromU8(bytes)) as Shared;
    const isName = (name: unknown): boolean => typeof name === 'string' && /^[\w-]+$/.test(name);
    const isSound = !rival || (isName(rival.stabilisation) && isName(rival.scheme));
    return typeof text === 'string' && isSound ? { text, rival } : undefined;
  } catch {
    return undefined;
  }
}
